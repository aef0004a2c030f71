using TopK.Algorithms.Graphs;
using TopK.Studies.Attachments;

namespace TopK.Tests.Studies;

public sealed class DesignCodecTests
{
    [Fact]
    public void An_unpacked_graph_that_is_cut_short_or_changed_anywhere_is_refused()
    {
        var file = DesignCodec.WithChecksum(DesignCodec.Encode(new(new Graph(3, [(0, 1), (0, 2), (1, 2)]), [2, 4, 6], [1, 0, -1])));

        Assert.Equal([2, 4, 6], DesignCodec.Read(new MemoryStream(file)).Counts);
        for (var place = 0; place < file.Length; place++)
        {
            byte[] changed = [.. file[..place], (byte)(file[place] ^ 1), .. file[(place + 1)..]];
            Assert.Throws<BadInputException>(() => DesignCodec.Read(new MemoryStream(changed)));
            Assert.Throws<BadInputException>(() => DesignCodec.Read(new MemoryStream(file[..place])));
        }
    }
}
