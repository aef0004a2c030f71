using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using TopK.Coordinator.Actors;
using TopK.Hosting.Clients;

namespace TopK.Hosting.Web;

/// <summary>
/// Prometheus metrics. Gauges come from the singleton's status, so every node gives the whole cluster's, and none
/// while there is no coordinator to ask. Counters and the histogram are of the node that did the work.
/// </summary>
internal sealed class Metrics
{
    private const string Route = "/metrics";

    private readonly ICoordinatorClient coordinator;
    private volatile ControlReply? status;

    public Metrics(ICoordinatorClient coordinator)
    {
        this.coordinator = coordinator;
        Gauge("topk.backlog.core", "s", "Core-seconds of work that running studies still need.", reply => reply.Studies.Sum(study => study.BacklogSeconds));
        Gauge("topk.workers", null, "Connected workers.", reply => reply.Workers.Count);
        Gauge("topk.worker.threads", null, "Their compute threads.", reply => reply.Workers.Sum(worker => worker.Threads));
        StudyGauge("topk.study.trials.stored", "Trials in the store.", study => study.TrialsDone);
        StudyGauge("topk.study.trials.wanted", "Trials that the study needs so far.", study => study.TrialsTotal);
        StudyGauge("topk.study.trials.failed", "Trials that failed or were set aside.", study => study.TrialsFailed + study.TrialsSetAside);
        StudyGauge("topk.study.core.hours", "The threads' time that its stored trials took.", study => study.ComputeSeconds / 3600);
        StudyGauge("topk.study.share", "Its share of the threads' recent time.", study => study.Share);
    }

    public static void AddTo(IServiceCollection services) => services.AddOpenTelemetry()
        .WithMetrics(metrics => metrics.AddMeter(Instruments.Meter.Name).AddPrometheusExporter(options => options.ScrapeResponseCacheDurationMilliseconds = 0));

    public void Map(WebApplication app, Func<RequestDelegate, RequestDelegate> guarded) => app.UseWhen(context => context.Request.Path == Route, branch =>
    {
        branch.Use(scrape => guarded(async context =>
        {
            var reply = await coordinator.AskAsync(new() { Status = "" }, context.RequestAborted);
            status = reply.Verdict == Verdict.Done ? reply : null;
            await scrape(context);
        }));
        branch.UseOpenTelemetryPrometheusScrapingEndpoint(Route);
    });

    private void Gauge(string name, string? unit, string description, Func<ControlReply, double> value) =>
        Instruments.Meter.CreateObservableGauge(name, IEnumerable<Measurement<double>> () => status is { } reply ? [new(value(reply))] : [], unit, description);

    private void StudyGauge(string name, string description, Func<StudyStatus, double> value) => Instruments.Meter.CreateObservableGauge(
        name, () => status?.Studies.Select(study => new Measurement<double>(value(study), Instruments.Tag(study.Name))) ?? [], description: description);
}
