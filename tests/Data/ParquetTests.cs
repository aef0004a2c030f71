namespace TopK.Tests.Data;

/// <summary>The files were written by arrow-rs, in groups of three rows, with dictionaries, nulls, a struct and a list.</summary>
public class ParquetTests
{
    [Theory]
    [InlineData("snappy", "--winner vote.winner")]
    [InlineData("zstd", "--outcome share")]
    [InlineData("zstd", "--margin lead")]
    public void Columns_of_every_type_are_read(string codec, string outcome)
    {
        var file = Reading.Comparisons(Votes(codec), $"--a model_a --b model_b {outcome}");

        Assert.Equal("birch–cedar 0.5:0.5; birch–ålder 1:1; cedar–ålder 0:1", file.Tally());
        Assert.Equal(1, file.Rows.Unplayed);
        Assert.Contains("Columns of lists ignored: 'turns'", file.Notes);
    }

    [Fact]
    public void One_is_read_through_gzip() => Assert.Equal(3, Reading.Edges(GzipTests.Pack(Votes("snappy"))).Graph.EdgeCount);

    [Fact]
    public void One_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Assert.Throws<BadInputException>(() => Reading.Edges(Votes("zstd")[..^9])).Message, StringComparison.Ordinal);

    private static byte[] Votes(string codec) => File.ReadAllBytes(RepositoryPath($"tests/reference/formats/votes-{codec}.parquet"));
}
