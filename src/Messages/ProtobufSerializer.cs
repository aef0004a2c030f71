using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Google.Protobuf;
using TopK.Messages.Released;

namespace TopK.Messages;

/// <summary>Serialises a closed list of messages under fixed manifests, so that no CLR type name is stored or obeyed.</summary>
public sealed class ProtobufSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const string EventManifest = "study-event-4";
    public const string SnapshotManifest = "study-snapshot-4";

    private static readonly (string Manifest, Type Type, Func<byte[], object> Parse)[] Known =
    [
        (EventManifest, typeof(JournalRecord), ReadElsewhere),
        (SnapshotManifest, typeof(PackedSnapshot), ReadElsewhere),
        ("worker-report-1", typeof(WorkerReport), bytes => OlderFormats.Upgrade(WorkerReport.Parser.ParseFrom(bytes))),
        ("orders-1", typeof(Orders), Orders.Parser.ParseFrom),
        ("batch-1", typeof(Batch), bytes => OlderFormats.Upgrade(Batch.Parser.ParseFrom(bytes))),
        ("batch-result-1", typeof(BatchResult), bytes => OlderFormats.Upgrade(BatchResult.Parser.ParseFrom(bytes))),
        ("acknowledgement-1", typeof(Acknowledgement), Acknowledgement.Parser.ParseFrom),
        ("file-request-1", typeof(FileRequest), FileRequest.Parser.ParseFrom),
        ("piece-1", typeof(Piece), Piece.Parser.ParseFrom),
        ("kept-fits-request-1", typeof(KeptFitsRequest), KeptFitsRequest.Parser.ParseFrom),
        ("kept-fits-1", typeof(KeptFits), KeptFits.Parser.ParseFrom),
        ("roster-1", typeof(Roster), Roster.Parser.ParseFrom),
        ("control-request-1", typeof(ControlRequest), bytes => OlderFormats.Upgrade(ControlRequest.Parser.ParseFrom(bytes))),
        ("control-reply-1", typeof(ControlReply), bytes => OlderFormats.Upgrade(ControlReply.Parser.ParseFrom(bytes))),
    ];

    /// <summary>Binds the messages, and takes away Akka's serializers that build any type which a payload names.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        akka.actor {
          serialization-settings.allow-unregistered-types = off
          serializers.topk = "{{QualifiedName(typeof(ProtobufSerializer))}}"
          serializers.json = "{{QualifiedName(typeof(NoJson))}}"
          serializers.daemon-create = "{{QualifiedName(typeof(NoRemoteDeployment))}}"
          serialization-bindings {
            {{string.Join('\n', Known.Select(known => $"\"{QualifiedName(known.Type)}\" = topk"))}}
          }
        }
        """);

    public override int Identifier => 7411;

    public static object Parse(byte[] bytes, string manifest) =>
        Array.Find(Known, known => known.Manifest == manifest).Parse?.Invoke(bytes)
        ?? throw new SerializationException($"The message type '{manifest}' is unknown. It may come from a newer release of topk.");

    public override string Manifest(object o) => Known.First(known => known.Type == o.GetType()).Manifest;

    public override byte[] ToBinary(object obj) => obj switch
    {
        JournalRecord record => record.Bytes,
        PackedSnapshot snapshot => snapshot.Bytes,
        ControlRequest request => ReleasedForms.Of(request).ToByteArray(),
        _ => ((IMessage)obj).ToByteArray(),
    };

    public override object FromBinary(byte[] bytes, string manifest) => Parse(bytes, manifest);

    /// <summary>Checking one takes its study and its position, which Akka does not pass.</summary>
    private static object ReadElsewhere(byte[] bytes) => throw new SerializationException("Stored records are read only from the store's tables.");

    private static string QualifiedName(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";
}
