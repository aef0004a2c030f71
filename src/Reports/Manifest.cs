using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using TopK.Reports.Statistics;

namespace TopK.Reports;

/// <summary>Where a report's numbers came from. Its "study" is itself a valid study file.</summary>
internal static class Manifest
{
    public const string FileName = "manifest.json";

    public static string Version { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void Write(Stream stream, StudySummary summary, IEnumerable<string> files)
    {
        using var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" });
        new JsonObject
        {
            ["study"] = Describe(summary.Study.Data),
            ["complete"] = summary.Rows.All(row => row.Missing == 0),
            ["version"] = Version,
            ["runtime"] = RuntimeInformation.FrameworkDescription,
            ["revisions"] = List(summary.Ledger.Revisions.Select(revision => (decimal)revision)),
            ["created"] = summary.Ledger.Created,
            ["updated"] = summary.Ledger.Updated,
            ["reported"] = DateTimeOffset.UtcNow,
            ["compute_seconds"] = Math.Round(summary.Ledger.ComputeSeconds, 3),
            ["files"] = List(files),
        }.WriteTo(writer);
    }

    /// <summary>The files that the last report in this folder wrote.</summary>
    public static List<string> ListedFiles(string folder)
    {
        try
        {
            using var manifest = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, FileName)));
            return [.. manifest.RootElement.GetProperty("files").EnumerateArray().Select(file => Path.GetFileName(file.GetString() ?? ""))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }

    private static JsonObject Describe(StudyData study) => new()
    {
        ["name"] = study.Name,
        ["seed"] = study.Basis.Seed,
        ["trials"] = study.Trials.Min == study.Trials.Max ? study.Trials.Min
            : new JsonObject { ["min"] = study.Trials.Min, ["max"] = study.Trials.Max, ["half-width"] = Decimals.Parse(study.Trials.HalfWidth) },
        ["grid"] = new JsonArray([.. study.Grids.Select(Describe)]),
        ["estimators"] = List(study.Estimators),
        ["reweight"] = new JsonObject
        {
            ["oracle"] = study.Basis.Oracle,
            ["schedule"] = study.Basis.Schedule,
            ["target"] = Decimals.Parse(study.Basis.Target),
            ["epsilon"] = Decimals.Parse(study.Basis.Epsilon),
            ["max-rounds"] = study.Basis.MaxRounds,
        },
        ["graphs"] = study.Basis.IndependentGraphs ? "independent" : "shared",
    };

    private static JsonObject Describe(GridData grid)
    {
        var p = List(grid.P.Select(Decimals.Parse));
        var described = new JsonObject
        {
            ["n"] = List(grid.N.Select(n => (decimal)n)),
            ["p"] = grid.PIsLogFactor ? new JsonObject { ["log-factor"] = p } : p,
            ["L"] = List(grid.L.Select(l => (decimal)l)),
            ["delta"] = List(grid.Delta.Select(Decimals.Parse)),
            ["k"] = List(grid.K.Select(k => (decimal)k)),
            ["adversary"] = List(grid.Adversaries),
            ["scores"] = List(grid.Scores),
        };
        if (grid.Estimators.Count > 0)
        {
            described["estimators"] = List(grid.Estimators);
        }

        return described;
    }

    private static JsonArray List(IEnumerable<decimal> values) => new([.. values.Select(value => JsonValue.Create(value))]);

    private static JsonArray List(IEnumerable<string> values) => new([.. values.Select(value => JsonValue.Create(value))]);
}
