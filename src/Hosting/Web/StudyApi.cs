using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.Reports;
using TopK.Reports.Tables;
using TopK.Reports.Trials;
using TopK.Studies.Files;
using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Hosting.Web;

/// <summary>The HTTP API. Commands go to the coordinator singleton; reads go straight to the store, from any node.</summary>
public sealed class StudyApi(ICoordinatorClient coordinator, Store store, ApiGuard guard)
{
    // Reads are long, so they get threads of their own, and only a few at a time.
    private static readonly SemaphoreSlim Readers = new(4);

    private readonly LiveCurves curves = new();

    internal void Map(WebApplication app)
    {
        app.MapGet("/api/status", Guarded(context => AskAsync(context, new() { Status = context.Request.Query["name"].ToString() })));
        app.MapPost("/api/studies", Guarded(SubmitAsync));
        app.MapPost("/api/pause", Guarded(context => AskAsync(context, new() { Pause = Name(context) })));
        app.MapPost("/api/resume", Guarded(context => AskAsync(context, new() { Resume = Name(context) })));
        app.MapPost("/api/delete", Guarded(context => AskAsync(context, new() { Delete = Name(context) })));
        app.MapGet("/api/journal", Guarded(context => ReadAsync(context, journal => SendJournal(context, journal))));
        app.MapGet("/api/download", Guarded(context => ReadAsync(context, journal => SendFile(context, journal))));
        app.MapGet("/api/curve", Guarded(context => ReadAsync(context, journal => SendCurve(context, journal))));
        new Metrics(coordinator).Map(app, Guarded);
        LivePage.Map(app);
    }

    private static string Name(HttpContext context) =>
        context.Request.Query["name"] is [{ Length: > 0 } name] ? name : throw new BadInputException("Name one study with ?name=.");

    private static StudyData ParseDefinition(Stream body)
    {
        try
        {
            return StudyData.Parser.ParseFrom(body);
        }
        catch (InvalidProtocolBufferException damage)
        {
            throw new BadInputException($"The body is not a study's definition: {damage.Message}");
        }
    }

    private static void SendJournal(HttpContext context, IStudyJournal journal)
    {
        context.Response.ContentType = Replies.Journal;
        foreach (var (_, happened) in journal.ReadAll())
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            happened.WriteDelimitedTo(context.Response.Body);
        }
    }

    private static void SendFile(HttpContext context, IStudyJournal journal)
    {
        var file = context.Request.Query["file"].ToString();
        Action<Stream, StoredStudy> write = file is "trials.csv" or "trials.parquet" ? StudyTables.Exporter(file)!
            : StudyTables.Files.TryGetValue(file, out var table) ? (stream, study) => table(stream, new(study))
            : file == ReportFolder.Page ? (stream, study) => stream.Write(ReportFolder.PageAlone(new(study), TrialDetail.FirstGraph))
            : throw new BadInputException(
                $"?file= must be one of: {string.Join(", ", [ReportFolder.Page, .. StudyTables.Files.Keys, "trials.csv", "trials.parquet"])}.");
        var stored = new StoredStudy(journal, context.RequestAborted);
        context.Response.ContentType = "application/octet-stream";
        context.Response.Headers.ContentDisposition = $"attachment; filename={file}";
        write(context.Response.Body, stored);
    }

    private void SendCurve(HttpContext context, IStudyJournal journal)
    {
        var svg = curves.Svg(Name(context), () => new(new(journal, context.RequestAborted)));
        context.Response.ContentType = "image/svg+xml";
        context.Response.Body.Write(svg);
    }

    private RequestDelegate Guarded(RequestDelegate handle) => context =>
    {
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return guard.Refusal(context.Request) is var (status, reason) ? Replies.FailAsync(context, status, reason) : handle(context);
    };

    private async Task AskAsync(HttpContext context, ControlRequest request) =>
        await Replies.SendAsync(context, await coordinator.AskAsync(request, context.RequestAborted));

    private async Task SubmitAsync(HttpContext context)
    {
        var hasFiles = context.Request.ContentType == Replies.Protobuf;
        if (hasFiles)
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Limits.AttachedBytes + 2 * Limits.DefinitionBytes;
        }

        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        body.Position = 0;
        var study = hasFiles ? ParseDefinition(body) : StudyFile.Load("study", body).Parse();
        if (study.HasCode() && !guard.HasToken)
        {
            const string Reason = "A study with code needs a token, on loopback too. Set TOPK_TOKEN for the coordinator, and for this command.";
            await Replies.SendAsync(context, new() { Verdict = Verdict.Refused, Message = Reason }, StatusCodes.Status403Forbidden);
            return;
        }

        var submission = study.AsSubmission();
        submission.OnlyIfChanged = context.Request.Query["if"] == "changed";
        await AskAsync(context, submission);
    }

    private async Task ReadAsync(HttpContext context, Action<IStudyJournal> read)
    {
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        await Readers.WaitAsync(context.RequestAborted);
        try
        {
            await Task.Factory.StartNew(
                () =>
                {
                    using var journal = store.OpenJournal(Name(context));
                    read(journal);
                },
                context.RequestAborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Readers.Release();
        }
    }
}
