using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>A Python function behind the library's interfaces.</summary>
internal sealed class PythonModel(ModelCall call, PythonSession session) : ICustomModel
{
    public EstimatorGraph Graph { get; } = call.Graph;

    public bool IsLogScale => call.Model.IsLogScale;

    public bool HasRandomScores => call.Model.IsRandom;

    public bool MeasuresStandIns => call.Model.MeasuresStandIns;

    public static UserModel Describe(JsonNode model) => new(
        Enum.Parse<ModelRole>((string)model["role"]!),
        (string)model["name"]!,
        (int)model["line"]!,
        [.. model["parameters"]!.AsArray().Select(parameter => DescribeParameter(parameter!))],
        (string?)model["graph"] ?? "full",
        (bool?)model["log_scale"] ?? false)
    {
        File = (string?)model["file"],
        IsRandom = (bool)model["random"]!,
        MeasuresStandIns = (bool?)model["stand_ins"] ?? false,
    };

    public double[] Estimate(ComparisonData data)
    {
        var request = Request("estimate");
        (request["n"], request["L"], request["edges"], request["slot"], request["seed"]) = (data.N, data.L, data.A.Length, (int)Graph, data.Chance.Hash);
        request["k"] = data.K;
        var (answer, payload) = session.Call(call, request, (stream, python) =>
        {
            stream.Write(MemoryMarshal.AsBytes(data.Share));
            if (python.Edges[(int)Graph].Target != data.Disguise)
            {
                python.Edges[(int)Graph].Target = data.Disguise;
                stream.Write(MemoryMarshal.AsBytes(data.Weight));
                WriteEnds(stream, data.A, data.B);
            }
        });

        // The extras come first, since the scores may have a wrong length.
        ReadOnlySpan<double> values = Reals(payload);
        foreach (var (name, lengths) in answer["extras"]?.AsObject() ?? [])
        {
            int[] shape = [.. lengths!.AsArray().GetValues<int>()];
            var size = shape.Aggregate(1, (product, length) => product * length);
            data.AddExtra(name, values[..size], shape);
            values = values[size..];
        }

        return [.. values];
    }

    public IEnumerable<(int A, int B)> AddEdges(GraphData graph, Random random)
    {
        var request = Request("add_edges");
        (request["n"], request["p"], request["seed"]) = (graph.N, graph.P, random.NextInt64());
        return Pairs(session.Call(call, request, (stream, _) => WriteEnds(stream, graph.A, graph.B)).Payload);
    }

    public IEnumerable<(int A, int B)> Edges(int n, double p, Random random)
    {
        var request = Request("edges_of");
        (request["n"], request["p"], request["seed"]) = (n, p, random.NextInt64());
        return Pairs(session.Call(call, request, (_, _) => { }).Payload);
    }

    public double[] WinChances(double[] leads) =>
        Reals(session.Call(call, Request("chances"), (stream, _) => stream.Write(MemoryMarshal.AsBytes(leads.AsSpan()))).Payload);

    public double Measure(ResultData result)
    {
        var request = Request("measure");
        (request["n"], request["k"], request["log_scale"]) = (result.Truth.Length, result.K, result.IsLogScale);
        request["extras"] = new JsonObject(result.Extras.Select(extra => KeyValuePair.Create(extra.Name, JsonSerializer.SerializeToNode(extra.Shape))));
        double[] values = [.. result.Truth, .. result.Estimate, .. result.Extras.SelectMany(extra => extra.Values)];
        var (answer, payload) = session.Call(call, request, (stream, _) =>
        {
            stream.Write(MemoryMarshal.AsBytes(result.Aliases.AsSpan()));
            stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        });

        // What the function has read counts as read here.
        result.HasReadNumbering = (bool?)answer["read_numbering"] ?? false;
        foreach (var name in answer["read"]?.AsArray().GetValues<string>() ?? [])
        {
            result.Extra(name);
        }

        return Reals(payload)[0];
    }

    public double[] Scores(int n, int k, double delta, Random random)
    {
        var request = Request("scores");
        (request["n"], request["k"], request["delta"]) = (n, k, delta);
        request["seed"] = HasRandomScores ? random.NextInt64() : null;
        return Reals(session.Call(call, request, (_, _) => { }).Payload);
    }

    /// <summary>A default of 3 says little in Python, so such a parameter may be given 0.5 too.</summary>
    private static UserParameter DescribeParameter(JsonNode parameter)
    {
        var given = parameter["default"];
        var (type, text) = given?.GetValueKind() switch
        {
            JsonValueKind.True or JsonValueKind.False => (ParameterType.Switch, given.ToJsonString()),
            JsonValueKind.String => (ParameterType.Word, (string?)given),
            JsonValueKind.Number => (ParameterType.Number, Decimals.Parse(given.ToJsonString()).Text()),
            _ => ((bool)parameter["text"]! ? ParameterType.Word : ParameterType.Any, null),
        };
        return new((string)parameter["name"]!, type, text, (bool)parameter["required"]!) { IsReal = (bool)parameter["real"]! };
    }

    private static void WriteEnds(Stream stream, ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        stream.Write(MemoryMarshal.AsBytes(a));
        stream.Write(MemoryMarshal.AsBytes(b));
    }

    private static IEnumerable<(int A, int B)> Pairs(byte[] bytes)
    {
        var ends = MemoryMarshal.Cast<byte, int>(bytes).ToArray();
        return ends.Take(ends.Length / 2).Zip(ends.Skip(ends.Length / 2));
    }

    private static double[] Reals(byte[] bytes) => [.. MemoryMarshal.Cast<byte, double>(bytes)];

    private static JsonNode? Value(UserParameter parameter, string text) => parameter.Type switch
    {
        ParameterType.Switch => text == "true",
        _ when parameter.Type == ParameterType.Word || !Decimals.IsNumber(text) => text,
        _ => JsonNode.Parse(parameter.IsReal && !text.Contains('.', StringComparison.Ordinal) ? $"{text}.0" : text),
    };

    private JsonObject Request(string action)
    {
        var parameters = new JsonObject();
        foreach (var parameter in call.Model.Parameters)
        {
            if (call.Values.TryGetValue(parameter.Key, out var text))
            {
                parameters[parameter.Name] = Value(parameter, text);
            }
        }

        return new() { ["do"] = action, ["parameters"] = parameters };
    }
}
