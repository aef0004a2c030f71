using Google.Protobuf;
using TopK.Data;

namespace TopK.Studies.Files;

/// <summary>Reads the files of <c>code</c>, and learns their models.</summary>
internal static class CodeReader
{
    private const decimal UsualSeconds = 60;

    public static void Read(Fields fields, ReadingContext context, StudyData study)
    {
        var seconds = fields[FileKeys.CodeTimeout.Key]?.Number(FileKeys.CodeTimeout) ?? UsualSeconds;
        foreach (var input in fields["code"]?.Items("code") ?? [])
        {
            study.CodeSeconds = seconds.Text();
            var file = Load(input, context);
            if (context.Files.Exists(other => other.Id == file.Id))
            {
                continue;
            }

            context.Attach(file, input);
            var models = context.Local(input).Inspect(file, (double)seconds);
            if (models.Count == 0)
            {
                throw input.Error($"{file.Name} defines no estimator or other model. Each file stands alone, and cannot use another.");
            }

            file.HasLaterModels = !models.All(model => model.IsOfOlderKind);
            foreach (var model in models)
            {
                RefuseTakenName(model, file, context);
                context.UserModels.Add((model, file));
            }
        }
    }

    private static Attachment Load(InputValue input, ReadingContext context)
    {
        var (name, path) = (input.Text("code"), context.PathOf(input, "code"));
        var kind = Path.GetExtension(name).ToUpperInvariant() switch
        {
            ".PY" => Attachment.Types.Kind.Python,
            ".CS" => Attachment.Types.Kind.Csharp,
            _ => throw input.Error($"'code' takes .py and .cs files, not {Words.Quoted(name)}."),
        };
        if (new FileInfo(path).Length > Limits.AttachedBytes)
        {
            throw input.Error($"{name} is larger than {Words.Bytes(Limits.AttachedBytes)}, which is the limit.");
        }

        using var reader = TextInput.Decode(TextInput.OpenFile(path));
        var text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return text.IndexOf(TextInput.Undecodable, StringComparison.Ordinal) is >= 0 and var bad
            ? throw new Place(name, text.AsSpan(0, bad).Count('\n') + 1).Error("This line is not valid UTF-8. Save the file as UTF-8.")
            : AttachedFiles.Of(kind, name, ByteString.CopyFromUtf8(text));
    }

    private static void RefuseTakenName(UserModel model, Attachment file, ReadingContext context)
    {
        var place = new Place(file.Name, model.Line);
        var key = GridKeys.Of(model.Role);
        if (model.Role == ModelRole.Metric && Metric.ObjectionTo(model.Key) is { } objection)
        {
            throw place.Error($"A metric cannot be named '{model.Key}': {objection}.");
        }

        // Code that had this name before it became a built-in model's keeps it.
        if (key.Family.Kinds.Any(kind => kind.Name == model.Key) && (model.Role, model.Key) != (ModelRole.Scores, "uniform"))
        {
            throw place.Error($"'{model.Key}' is a built-in {key.Noun}. Give yours another name.");
        }

        if (context.UserModels.Find(other => (other.Model.Role, other.Model.Key) == (model.Role, model.Key)) is ({ } twin, var twinFile))
        {
            throw place.Error($"The {key.Noun} '{model.Key}' is also defined at {twinFile.Name}:{twin.Line}. Rename one.");
        }

        if (model.Parameters.Any(parameter => parameter.Key == "kind"))
        {
            throw place.Error("A parameter cannot be named 'kind': in a study, that key names the model.");
        }
    }
}
