using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace TopK.Messages;

/// <summary>Takes the place of one of Akka's serializers, under its identifier, and accepts nothing.</summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system, int identifier) : Serializer(system)
{
    public override int Identifier => identifier;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType().Name} has no Protobuf form.");

    public override object FromBinary(byte[] bytes, Type type) => throw new SerializationException("Messages that name their own types are not accepted.");
}

internal sealed class NoJson : RefusingSerializer
{
    /// <summary>Akka passes the JSON serializer's settings.</summary>
    public NoJson(ExtendedActorSystem system, Config _) : base(system, identifier: 1)
    {
    }
}

internal sealed class NoRemoteDeployment(ExtendedActorSystem system) : RefusingSerializer(system, identifier: 3);
