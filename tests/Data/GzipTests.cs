using System.IO.Compression;
using System.Text;

namespace TopK.Tests.Data;

public class GzipTests
{
    private static readonly byte[] Header = "winner,loser\n"u8.ToArray();

    [Fact]
    public void Files_that_were_joined_are_read_to_the_end() =>
        Assert.Equal("x–y 1:1", Reading.Comparisons([.. Pack([.. Header, .. "x,y\n"u8]), .. Pack([.. Header, .. "y,x\n"u8])]).Tally());

    [Fact]
    public void A_file_that_is_cut_short_anywhere_is_refused()
    {
        var packed = Pack([.. Header, .. Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 3000).Select(row => $"x{row},y\n")))]);

        Assert.All([5, 100, packed.Length / 2, packed.Length - 1], length => Assert.Equal("f: The gzip data is damaged or cut short.", Refusal(packed[..length])));
    }

    [Theory]
    [InlineData("x", 3, "The line is longer than 1,000,000 characters")]
    [InlineData("                                       \n", 4, "It unpacks to more than 300 times its size")]
    public void Limits_hold_after_unpacking(string piece, int millions, string message)
    {
        var million = Pack(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(piece, 1_000_000))));

        Assert.Contains(message, Refusal([.. Pack([.. Header, .. "x,y\n"u8]), .. Enumerable.Repeat(million, millions).SelectMany(bytes => bytes)]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_layer_is_not_opened() => Assert.Contains("only one layer of gzip", Refusal(Pack(Pack(Header))), StringComparison.Ordinal);

    internal static byte[] Pack(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<BadInputException>(() => Reading.Comparisons(bytes)).Message;
}
