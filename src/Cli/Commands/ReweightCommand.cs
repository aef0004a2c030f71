using System.CommandLine;
using System.Diagnostics;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Sets;
using TopK.Cli.Terminal;
using TopK.Data;
using TopK.Hosting.Web;
using TopK.Reports;
using TopK.Reports.Tables;

namespace TopK.Cli.Commands;

internal static class ReweightCommand
{
    private static readonly Argument<string> File = new("edges") { Description = "A list of edges or of events' entrants, or - for standard input." };
    private static readonly Option<string?> Out = new("--out") { HelpName = "WEIGHTS.csv", Description = "Write a,b,weight here, or event,item,weight." };

    public static Command Create()
    {
        var command = new Command("reweight", "Find edge weights in [0, 1] with the largest spectral gap under a degree cap.")
        {
            File, Out, Flags.Json,
        }.WithColumnFlags(forEdges: true).WithSolverFlags();
        command.SetBlockingAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var cap = parsed.ReadMaxDegree() ?? throw new BadInputException("--max-degree is required: the cap on each item's sum of weights.");
        var options = parsed.ReadSolverOptions();
        var file = parsed.GetRequiredValue(File);
        var edges = EdgeList.Read(file, TextInput.OpenFile(file), parsed.ReadColumnFlags());
        IWeightedEdges before = edges.Sets is { } events
            ? new WeightedSets(new(edges.Names.Count, events.Start, events.Items), edges.Counts)
            : new WeightedGraph(edges.Graph);
        var clock = Stopwatch.StartNew();
        var result = Reweighter.Reweight(before, cap, options, cancellation);
        var seconds = clock.Elapsed.TotalSeconds;

        if (parsed.GetValue(Out) is { } path)
        {
            OutputFile.Write(path, stream => WriteWeights(stream, edges, result.Edges));
        }

        edges.Notes.Concat(ReweightText.Notes(result, cap, options)).ToList().ForEach(Output.Note);
        var json = ReweightText.Json(before, result, cap);
        json["seconds"] = Math.Round(seconds, 6);
        Output.Result(parsed.GetValue(Flags.Json)
            ? json.ToJsonString(StatusJson.Indented)
            : $"{Words.Count(edges.Names.Count, "item")}, {Words.Count(before.Edges.EdgeCount, edges.Sets is null ? "edge" : "set")}, "
                + $"solved in {Words.Duration(seconds)}\n{ReweightText.Format(before, result)}");
    }

    private static void WriteWeights(Stream stream, EdgeList edges, IWeightedEdges weighted)
    {
        if (edges.Sets is not var (start, items, events))
        {
            var ofPairs = new Columns<int>("R")
                .Text("a", edge => Csv.Inert(edges.Names[edges.Graph.First[edge]]))
                .Text("b", edge => Csv.Inert(edges.Names[edges.Graph.Second[edge]]))
                .Real("weight", edge => weighted.Weights[edge]);
            Csv.Write(stream, ofPairs, Enumerable.Range(0, edges.Graph.EdgeCount));
            return;
        }

        var ofEntrants = new Columns<(int Set, int Item)>("R")
            .Text("event", entrant => Csv.Inert(events[entrant.Set]))
            .Text("item", entrant => Csv.Inert(edges.Names[entrant.Item]))
            .Real("weight", entrant => weighted.Weights[entrant.Set]);
        Csv.Write(stream, ofEntrants, Enumerable.Range(0, events.Length).SelectMany(set => items[start[set]..start[set + 1]], (set, item) => (set, item)));
    }
}
