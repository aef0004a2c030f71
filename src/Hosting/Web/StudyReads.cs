using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Microsoft.AspNetCore.Http;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.Reports;
using TopK.Reports.Drawing;
using TopK.Reports.Slices;
using TopK.Reports.Tables;
using TopK.Reports.Trials;
using TopK.Studies.Files;
using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Hosting.Web;

/// <summary>
/// The routes that read a journal. They must never endanger a campaign, so each runs on one thread of its own and not on the pool
/// that heartbeats share, few run at once, and one that would not fit the heap is refused.
/// </summary>
internal sealed class StudyReads(Store store)
{
    // Measured, and rounded up: what a pass over a study keeps for each series, for each pair of a cell's estimators, and for each row of a plot.
    private const long BytesPerSeries = 600, BytesPerPair = 170, BytesPerRow = 2500;

    private const string Json = "application/json; charset=utf-8";

    // Apart, so that a slow download keeps no page waiting.
    private static readonly SemaphoreSlim Journals = new(4), Downloads = new(1), Plots = new(1), Findings = new(1);

    private readonly RecentAnswers<byte[]> answers = new();

    public Task SendJournalAsync(HttpContext context) =>
        context.Request.Query["form"] == "records" ? SendRecordsAsync(context) : SendReleasedEventsAsync(context);

    public Task SendFileAsync(HttpContext context)
    {
        var file = context.Request.Query["file"].ToString();
        string[] exports = ["trials.csv", "trials.parquet"], files = [ReportFolder.Page, .. StudyTables.AllFiles, .. exports];
        Action<Stream, StoredStudy> write = file switch
        {
            ReportFolder.Page => (stream, stored) => stream.Write(ReportFolder.PageAlone(stored, TrialInspector.FirstGraph)),
            _ when exports.Contains(file) => StudyTables.Exporter(file)!,
            _ when files.Contains(file) => (stream, stored) => StudyTables.Write(file, stream, stored),
            _ => throw new BadInputException($"?file= must be one of: {string.Join(", ", files)}."),
        };
        return ReadAsync(context, Downloads, (journal, reading) =>
        {
            var stored = new StoredStudy(journal, context.RequestAborted);
            RefuseIfDamaged(stored);
            Reserve(reading, stored.Measures, BytesOfTables(stored.Study), "`topk report` and `topk export` with --server work on your machine.");
            context.Response.ContentType = "application/octet-stream";
            context.Response.Headers.ContentDisposition = $"attachment; filename={file}";
            write(reading, stored);
            return true;
        });
    }

    /// <summary>Empty while the study has no results.</summary>
    public Task SendCurveAsync(HttpContext context) => SendPictureAsync(context, FigureFormat.Svg.MediaType, plot => plot.IsEmpty ? [] : plot.Show());

    public Task SendFindingsAsync(HttpContext context) => SendRecentAsync(context, Json, Findings, (stored, reading) =>
    {
        var bytes = stored.Study.Points.Sum(point => point.Estimators.Length * (double)BytesPerSeries);
        Reserve(reading, stored.Measures, bytes, "`topk report` with --server works on your machine.");
        return Encoding.UTF8.GetBytes(HtmlFindings.Describe(stored).ToJsonString());
    });

    public Task SendPlotAsync(HttpContext context)
    {
        var format = context.Request.Query["format"].ToString();
        var width = context.Request.Query["width"].ToString();
        var pixels = int.TryParse(width, CultureInfo.InvariantCulture, out var whole) ? whole : default(int?);
        float? Millimetres() => width.Length == 0 ? null : (float)new Scalar(new("?width=", Line: null), width).Number(SlicePlot.Millimetres);
        return format switch
        {
            "" or "json" => SendRecentAsync(context, Json, Plots, (stored, reading) => WithControls(context, stored, reading, pixels)),
            "csv" => SendPictureAsync(context, "text/csv; charset=utf-8", Numbers),
            _ when FigureFormat.Of(format) is { } picture => SendPictureAsync(context, picture.MediaType, plot => plot.Print(picture, Millimetres())),
            _ => throw new BadInputException("?format= must be json, csv, pdf, svg or png."),
        };
    }

    private static bool SendAll<T>(HttpContext context, Reading reading, string mediaType, IEnumerable<T> items, Action<BinaryWriter, T> write)
    {
        context.Response.ContentType = mediaType;
        var writer = new BinaryWriter(new BufferedStream(reading, 1 << 16));
        foreach (var item in items)
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            write(writer, item);
        }

        writer.Flush();
        return true;
    }

    private static SliceRequest RequestOf(HttpContext context) => SliceRequest.From(flag => context.Request.Query[flag]);

    private static Leeway LeewayOf(HttpContext context) => context.Request.Query["conflicts"] == "drop" ? Leeway.Conflicts : Leeway.OpenKeys;

    private static byte[] WithControls(HttpContext context, StoredStudy stored, Reading reading, int? pixels)
    {
        // Drawn from the settled choices, as the command is, so that a dropped one leaves no trace in the figure.
        var choices = HtmlChoices.Of(stored.Measures, RequestOf(context), LeewayOf(context));
        var plot = Plot(stored, choices.Settled, Leeway.OpenKeys, reading);
        var answer = plot.Describe();
        answer["dropped"] = JsonSerializer.SerializeToNode(choices.Dropped);
        answer["held"] = JsonSerializer.SerializeToNode(choices.Held);
        answer["svg"] = plot.IsEmpty ? null : Encoding.UTF8.GetString(plot.Show(pixels));
        return Encoding.UTF8.GetBytes(answer.ToJsonString());
    }

    private static byte[] Numbers(SlicePlot plot)
    {
        using var buffer = new MemoryStream();
        plot.WriteNumbers(buffer);
        return buffer.ToArray();
    }

    private static double BytesOfTables(Study study)
    {
        // Of many pairs, only those with one baseline are kept.
        return study.Points.Sum(point => point.Estimators.Length * (double)(BytesPerSeries + study.Rule.CellsPerQuestion * BytesPerPair));
    }

    private static SlicePlot Plot(StoredStudy stored, SliceRequest request, Leeway leeway, Reading reading)
    {
        var (points, keepsRows) = SlicePlot.Extent(stored.Measures, request, leeway);
        var bytesPerSeries = keepsRows ? BytesPerRow * stored.Study.Rule.CellsPerQuestion : BytesPerSeries;
        Reserve(
            reading, stored.Measures, points.Sum(point => point.Estimators.Length * bytesPerSeries), "Keep fewer values, or use `topk plot` on your machine.");
        return new(stored, request, leeway, threads: 1);
    }

    /// <summary>A download has no other way to say that it lacks trials.</summary>
    private static void RefuseIfDamaged(StoredStudy stored)
    {
        if (stored.Outline.Objection is { } notice)
        {
            throw new TopKException(notice);
        }
    }

    private static void Reserve(Reading reading, Measures measures, double usualBytes, string advice)
    {
        // The constants are of the usual four metrics.
        var needed = usualBytes * Math.Max(1, (2 + measures.All.Length) / 4.0);
        if (needed > Reading.MostBytes)
        {
            throw new BadInputException($"This would take about {Words.Bytes(needed)}, which the coordinator cannot spare. {advice}");
        }

        reading.Reserve(needed);
    }

    private Task<bool> SendRecordsAsync(HttpContext context) => ReadAsync(context, Journals, (journal, reading) =>
        SendAll(context, reading, Replies.Records, journal.ReadAll(), RecordStream.Write));

    private Task<bool> SendReleasedEventsAsync(HttpContext context) => ReadAsync(context, Journals, (journal, reading) =>
    {
        var stored = new StoredStudy(journal, context.RequestAborted);
        RefuseIfDamaged(stored);
        var events = PlainJournal.AsReleased(stored).Select(happened => happened.ToByteArray());
        return SendAll(context, reading, Replies.Journal, events, RecordStream.WriteBytes);
    });

    private Task SendPictureAsync(HttpContext context, string mediaType, Func<SlicePlot, byte[]> paint) =>
        SendRecentAsync(context, mediaType, Plots, (stored, reading) => paint(Plot(stored, RequestOf(context), LeewayOf(context), reading)));

    private async Task SendRecentAsync(HttpContext context, string mediaType, SemaphoreSlim turns, Func<StoredStudy, Reading, byte[]> make)
    {
        var answer = await answers.GetAsync(context.Request.Path + context.Request.QueryString, () =>
            ReadAsync(context, turns, (journal, reading) => make(new(journal, context.RequestAborted), reading)));
        context.Response.ContentType = mediaType;
        await context.Response.Body.WriteAsync(answer, context.RequestAborted);
    }

    private async Task<T> ReadAsync<T>(HttpContext context, SemaphoreSlim turns, Func<IStudyJournal, Reading, T> read)
    {
        var name = StudyApi.Name(context);
        await using var reading = new Reading(context, turns);
        await reading.StartAsync();
        return await Task.Factory.StartNew(Read, context.RequestAborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        T Read()
        {
            using var journal = store.OpenJournal(name);
            return read(journal, reading);
        }
    }
}
