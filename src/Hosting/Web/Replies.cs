using System.Text.Json.Nodes;
using Google.Protobuf;
using Microsoft.AspNetCore.Http;
using TopK.Messages.Released;

namespace TopK.Hosting.Web;

/// <summary>Answers in Protobuf to the topk client, and in JSON to everyone else.</summary>
internal static class Replies
{
    public const string Protobuf = "application/x-protobuf";

    /// <summary>A study's records, as <see cref="Clients.RecordStream"/> writes them.</summary>
    public const string Records = "application/x-topk-records";

    /// <summary>Length-delimited events, as every release has served them.</summary>
    public const string Journal = "application/x-topk-journal";

    public static bool WantsProtobuf(HttpContext context) => context.Request.Headers.Accept == Protobuf;

    public static Task FailAsync(HttpContext context, int status, string message) =>
        SendAsync(context, new() { Verdict = Verdict.Broken, Message = message }, status);

    public static Task SendAsync(HttpContext context, ControlReply reply, int? status = null)
    {
        reply.Message = Secrets.Hide(reply.Message);
        context.Response.StatusCode = status ?? reply.Verdict switch
        {
            Verdict.Done => StatusCodes.Status200OK,
            Verdict.NotFound => StatusCodes.Status404NotFound,
            Verdict.Refused => StatusCodes.Status400BadRequest,
            Verdict.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };
        return WantsProtobuf(context)
            ? Results.Bytes(ReleasedForms.Of(reply).ToByteArray(), Protobuf).ExecuteAsync(context)
            : JsonAsync(context, reply.Verdict == Verdict.Done ? StatusJson.Describe(reply) : new JsonObject { ["error"] = reply.Message });
    }

    public static Task JsonAsync(HttpContext context, JsonNode json) =>
        Results.Text(json.ToJsonString(), "application/json; charset=utf-8").ExecuteAsync(context);

    public static ControlReply Describe(TopKException error) => new()
    {
        Message = error.Message,
        Verdict = error switch
        {
            StudyNotFoundException => Verdict.NotFound,
            BadInputException => Verdict.Refused,
            Coordinator.Storage.StoreException { IsPassing: true } => Verdict.Unavailable,
            _ => Verdict.Broken,
        },
    };
}
