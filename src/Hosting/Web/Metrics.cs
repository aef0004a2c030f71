using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using TopK.Coordinator.Actors;
using TopK.Hosting.Clients;

namespace TopK.Hosting.Web;

/// <summary>
/// Prometheus metrics. Gauges come from the singleton's status, so every node gives the whole cluster's, and the last
/// that it had while there is no coordinator to ask. Counters and the histogram are of the node that did the work.
/// </summary>
internal sealed class Metrics
{
    private const string Route = "/metrics";

    private readonly ICoordinatorClient coordinator;
    private volatile ControlReply? status;
    private long answeredAt;
    private bool isAnswering;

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
        StudyGauge("topk.study.silent.seconds", "Since its last result, while it has work.", SilentSeconds);
        Instruments.Meter.CreateObservableGauge("topk.study.state", States, description: "1 for the state that it is in, and 0 for the others.");
        Instruments.Meter.CreateObservableGauge("topk.coordinator.up", () => isAnswering ? 1 : 0, description: "0 while the other gauges are old ones.");
    }

    public static void AddTo(IServiceCollection services) => services.AddOpenTelemetry()
        .WithMetrics(metrics => metrics.AddMeter(Instruments.Meter.Name).AddPrometheusExporter(options => options.ScrapeResponseCacheDurationMilliseconds = 0));

    public void Map(WebApplication app, Func<RequestDelegate, RequestDelegate> guarded) => app.UseWhen(context => context.Request.Path == Route, branch =>
    {
        branch.Use(scrape => guarded(async context =>
        {
            var reply = await coordinator.AskAsync(new() { Status = "" }, context.RequestAborted);
            isAnswering = reply.Verdict == Verdict.Done;
            if (isAnswering)
            {
                (status, answeredAt) = (reply, Environment.TickCount64);
            }

            await scrape(context);
        }));
        branch.UseOpenTelemetryPrometheusScrapingEndpoint(Route);
    });

    /// <summary>Unlike a status, this tells a study that has ended with failures from one that has finished.</summary>
    private static string StateOf(StudyStatus study) =>
        study.State == StudyState.Finished && study.TrialsFailed + study.TrialsSetAside > 0 ? Notices.Failed : StatusJson.StateName(study.State);

    private double SilentSeconds(StudyStatus study) =>
        study.State is StudyState.Running or StudyState.Waiting ? study.SilentSeconds + ((Environment.TickCount64 - answeredAt) / 1000.0) : 0;

    private IEnumerable<Measurement<int>> States() =>
        from study in status?.Studies ?? []
        from state in Enum.GetValues<StudyState>().Select(StatusJson.StateName).Append(Notices.Failed)
        select new Measurement<int>(state == StateOf(study) ? 1 : 0, Instruments.Tag(study.Name), new("state", state));

    private void Gauge(string name, string? unit, string description, Func<ControlReply, double> value) =>
        Instruments.Meter.CreateObservableGauge(name, IEnumerable<Measurement<double>> () => status is { } reply ? [new(value(reply))] : [], unit, description);

    private void StudyGauge(string name, string description, Func<StudyStatus, double> value) => Instruments.Meter.CreateObservableGauge(
        name, () => status?.Studies.Select(study => new Measurement<double>(value(study), Instruments.Tag(study.Name))) ?? [], description: description);
}
