using System.CommandLine;
using System.Diagnostics;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Cli.Terminal;
using TopK.Data;
using TopK.Hosting.Web;
using TopK.Reports;
using TopK.Reports.Tables;

namespace TopK.Cli.Commands;

internal static class ReweightCommand
{
    private static readonly Argument<string> File = new("edges") { Description = "An edge list, or - for standard input." };
    private static readonly Option<string?> Out = new("--out") { HelpName = "WEIGHTS.csv", Description = "Write a,b,weight here." };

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
        var before = new WeightedGraph(edges.Graph);
        var clock = Stopwatch.StartNew();
        var result = Reweighter.Reweight(before, cap, options, cancellation);
        var seconds = clock.Elapsed.TotalSeconds;

        if (parsed.GetValue(Out) is { } path)
        {
            var columns = new Columns<int>("R")
                .Text("a", edge => Csv.Inert(edges.Names[edges.Graph.First[edge]]))
                .Text("b", edge => Csv.Inert(edges.Names[edges.Graph.Second[edge]]))
                .Real("weight", edge => result.Weighted.Weights[edge]);
            OutputFile.Write(path, stream => Csv.Write(stream, columns, Enumerable.Range(0, edges.Graph.EdgeCount)));
        }

        edges.Notes.Concat(ReweightText.Notes(result, cap, options)).ToList().ForEach(Output.Note);
        var json = ReweightText.Json(before, result, cap);
        json["seconds"] = Math.Round(seconds, 6);
        Output.Result(parsed.GetValue(Flags.Json)
            ? json.ToJsonString(StatusJson.Indented)
            : $"{Words.Count(edges.Names.Count, "item")}, {Words.Count(edges.Graph.EdgeCount, "edge")}, "
                + $"solved in {Words.Duration(seconds)}\n{ReweightText.Format(before, result)}");
    }
}
