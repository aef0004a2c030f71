using System.IO.Compression;

namespace TopK.Data.Formats;

/// <summary>Unpacks gzip, and refuses a file that is cut short or that grows out of all proportion.</summary>
internal static class Unpacking
{
    public const long AlwaysAllowed = 100_000_000;

    /// <summary>Votes pack to a fiftieth at best, and one repeated byte to a thousandth.</summary>
    public const int MostGrowth = 300;

    public static Stream Gzip(string file, Stream packed) => new Unpacked(file, new(packed));

    public static void CheckGrowth(string file, double packed, double unpacked)
    {
        if (unpacked > AlwaysAllowed && unpacked > MostGrowth * packed)
        {
            throw new Place(file, null).Error(
                $"It unpacks to more than {MostGrowth} times its size, which is the limit. If that is meant, give it as plain CSV.");
        }
    }

    private class Counted(Stream inner) : Stream
    {
        public long Bytes { get; private set; }

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => Bytes; set => throw new NotSupportedException(); }

        public override int Read(Span<byte> buffer)
        {
            var count = inner.Read(buffer);
            Bytes += count;
            return count;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class Unpacked(string file, Counted source) : Counted(new GZipStream(source, CompressionMode.Decompress))
    {
        public override int Read(Span<byte> buffer)
        {
            CheckGrowth(file, source.Bytes, Bytes);
            try
            {
                return base.Read(buffer);
            }
            catch (InvalidDataException)
            {
                throw new Place(file, null).Error("The gzip data is damaged or cut short.");
            }
        }
    }
}
