using Google.Protobuf;
using TopK.Studies.Attachments;

namespace TopK.Tests.Studies;

public class PartialFilesTests
{
    private const int Size = PartialFiles.PieceBytes;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(Size)]
    [InlineData(Size + 1)]
    [InlineData(9 * Size - 1)]
    public void A_file_arrives_whole_among_late_and_early_pieces(int length)
    {
        var (random, file, arriving) = (new Random(length), FileOf(length, seed: 1), new PartialFiles());
        Attachment? received = null;

        for (var step = 0; received is null; step++)
        {
            var offset = random.Next(2) == 0 ? arriving.BytesOf(file.Id) : Size * random.Next(10);
            var piece = PartialFiles.Cut(file, offset);
            Assert.InRange(piece.CalculateSize(), 0, Size + 200);
            Assert.InRange(step, 0, 200);
            arriving.Add(piece);
            received = arriving.Take(file.Id);
        }

        Assert.Equal(file, received);
    }

    [Fact]
    public void Transfers_that_were_given_up_are_forgotten_oldest_first()
    {
        var arriving = new PartialFiles();
        var files = Enumerable.Range(0, 3).Select(seed => FileOf(Limits.AttachedBytes, seed)).ToList();

        foreach (var file in files)
        {
            Enumerable.Range(0, 200).ToList().ForEach(index => arriving.Add(PartialFiles.Cut(file, index * Size)));
        }

        Assert.Equal([0, 200 * Size, 200 * Size], files.Select(file => arriving.BytesOf(file.Id)));
    }

    private static Attachment FileOf(int length, int seed)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return AttachedFiles.Of(Attachment.Types.Kind.Graph, "votes.csv", ByteString.CopyFrom(bytes));
    }
}
