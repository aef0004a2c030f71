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
        var manifest = new JsonObject
        {
            ["study"] = StudyJson.Describe(summary.Study.Data),
            ["complete"] = summary.Rows.All(row => row.Missing == 0),
            ["version"] = Version,
            ["runtime"] = RuntimeInformation.FrameworkDescription,
            ["revisions"] = JsonSerializer.SerializeToNode(summary.Ledger.Revisions),
            ["created"] = summary.Ledger.Created,
            ["updated"] = summary.Ledger.Updated,
            ["reported"] = DateTimeOffset.UtcNow,
            ["compute_seconds"] = Math.Round(summary.Ledger.ComputeSeconds, 3),
            ["files"] = JsonSerializer.SerializeToNode(files),
        };
        if (summary.Study.Data.Files.Count > 0)
        {
            manifest["inputs"] = new JsonArray([.. summary.Study.Data.Files.Select(Describe)]);
        }

        foreach (var runtime in summary.Ledger.Runtimes.Select(runtime => runtime.Split(' ', 2)).GroupBy(words => words[0], words => words[^1]))
        {
            manifest[runtime.Key] = JsonSerializer.SerializeToNode(runtime.ToList());
        }

        manifest.WriteTo(writer);
    }

    private static JsonObject Describe(Attachment file) => new() { ["file"] = file.Name, ["sha256"] = file.Sha256, ["id"] = file.Id };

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
}
