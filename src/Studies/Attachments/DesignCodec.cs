using Google.Protobuf;
using TopK.Algorithms.Trials;

namespace TopK.Studies.Attachments;

/// <summary>A real graph as it is stored. Only what trials depend on is in it, so a file's form and its names are no part of its identity.</summary>
public static class DesignCodec
{
    /// <summary>For the worker, which shares the library's internal types but not this project's.</summary>
    public static (int N, int[] First, int[] Second, double[] Counts, double[]? Fitted) Decode(Attachment file)
    {
        var data = DesignData.Parser.ParseFrom(file.Content);
        int[] first = [.. data.EdgesOfItem.SelectMany((edges, item) => Enumerable.Repeat(item, edges))], second = new int[first.Length];
        for (var edge = 0; edge < first.Length; edge++)
        {
            second[edge] = Before(first, second, edge) + data.Steps[edge];
        }

        return (data.EdgesOfItem.Count, first, second, [.. data.Counts.Select(count => (double)count)], data.Fitted.Count > 0 ? [.. data.Fitted] : null);
    }

    internal static ByteString Encode(Design design)
    {
        var (first, second, edgesOfItem) = (design.Graph.First, design.Graph.Second, new int[design.Graph.VertexCount]);
        Array.ForEach(first, item => edgesOfItem[item]++);
        return new DesignData
        {
            EdgesOfItem = { edgesOfItem },
            Steps = { second.Select((item, edge) => item - Before(first, second, edge)) },
            Counts = { design.Counts.Select(count => (int)Math.Round(count)) },
            Fitted = { design.Fitted ?? [] },
        }.ToByteString();
    }

    private static int Before(int[] first, int[] second, int edge) => edge > 0 && first[edge - 1] == first[edge] ? second[edge - 1] : first[edge];
}
