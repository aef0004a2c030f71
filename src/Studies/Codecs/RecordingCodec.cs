namespace TopK.Studies.Codecs;

internal static class RecordingCodec
{
    public static RecordingData ToData(this Recording recording) => new() { Metrics = { recording.Identities } };

    public static Recording Read(RecordingData data) => Recording.Of(data.Metrics);
}
