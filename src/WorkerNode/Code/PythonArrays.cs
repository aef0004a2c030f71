using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using TopK.Algorithms.Custom;
using TopK.Algorithms.Trials;

namespace TopK.WorkerNode.Code;

/// <summary>Arrays of numbers that travel end to end. A header lists each one's group, name and length.</summary>
internal sealed class PythonArrays : List<(string Group, string Name, double[] Values)>
{
    public const string Main = "main", Columns = "columns", Leads = "leads", Items = "items", Rankings = "rankings";

    /// <summary>What Python cannot tell from the shares and L alone.</summary>
    public static PythonArrays Beyond(ComparisonData data)
    {
        PythonArrays arrays = [];
        if (data.Real.Rows.Counts is not null)
        {
            arrays.Add((Main, "count", [.. data.Count]));
        }

        if (data.Real.Ties is not null)
        {
            arrays.Add((Main, "ties", [.. data.Ties]));
        }

        if (data.OfSets is { } rankings)
        {
            arrays.Add((Rankings, "items", [.. rankings.SelectMany(ranking => ranking.Items.ToArray(), (_, item) => (double)item)]));
            arrays.Add((Rankings, "size", [.. rankings.Select(ranking => (double)ranking.Items.Length)]));
            arrays.Add((Rankings, "places", [.. rankings.Select(ranking => (double)ranking.Places)]));
            arrays.Add((Rankings, "times", [.. rankings.Select(ranking => ranking.Count)]));
            arrays.Add((Rankings, "weight", [.. rankings.Select(ranking => ranking.Weight)]));
        }

        arrays.AddRange(data.Real.Columns.Select(column => (column.Kind == ColumnKind.ByItem ? Items : Columns, column.Name, data.Disguise.Of(column))));
        return arrays;
    }

    public static PythonArrays Read(JsonNode listing, byte[] payload)
    {
        PythonArrays arrays = [];
        ReadOnlySpan<double> rest = MemoryMarshal.Cast<byte, double>(payload);
        foreach (var entry in listing.AsArray())
        {
            var length = (int)entry![2]!;
            arrays.Add(((string)entry[0]!, (string)entry[1]!, [.. rest[..length]]));
            rest = rest[length..];
        }

        return arrays;
    }

    /// <summary>What the host needs to draw a sampler's outcomes by itself, in the sampler's numbering.</summary>
    public void AddChancesOf(Arena arena)
    {
        var (chances, items) = (arena.Chances, arena.TrueItems);
        if (chances.Formula is var (isProbit, lapse, nu))
        {
            Add((Main, "strengths", Array.ConvertAll(items, item => chances.Truth.Strengths[item])));
            Add((Main, "link", [isProbit ? ProbitLink.Scale : 0, lapse, nu]));
        }
        else
        {
            var matrix = chances.Matrix;
            Add((Main, "chances", [.. items.SelectMany(_ => items, (a, b) => matrix[a][b])]));
        }
    }

    public double[]? Named(string name) => Find(array => (array.Group, array.Name) == (Main, name)).Values;

    public JsonArray Listing() => [.. this.Select(array => new JsonArray(array.Group, array.Name, array.Values.Length))];

    public void WriteTo(Stream stream) => ForEach(array => stream.Write(MemoryMarshal.AsBytes(array.Values.AsSpan())));

    public OutcomeRows AsRows()
    {
        int[] Ends(string name) => Array.ConvertAll(Named(name)!, item => (int)item);
        var rows = new OutcomeRows(Ends("a"), Ends("b"), Named("share")!) { Count = Named("count"), Ties = Named("ties") };
        foreach (var (group, name, values) in this.Where(array => array.Group != Main))
        {
            var target = group switch { Leads => rows.Leads, Items => rows.Items, _ => rows.Columns };
            target[name] = values;
        }

        return rows;
    }
}
