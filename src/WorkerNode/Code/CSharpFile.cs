using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>A compiled file: its models, and the guard under which its code runs.</summary>
internal sealed class CSharpFile
{
    private const int MostFrames = 8;

    private static readonly (ModelRole Role, Type Interface)[] Roles =
    [
        (ModelRole.Estimator, typeof(ICustomEstimator)),
        (ModelRole.Adversary, typeof(ICustomAdversary)),
        (ModelRole.Adversary, typeof(ICustomCountedAdversary)),
        (ModelRole.Adversary, typeof(ICustomSetAdversary)),
        (ModelRole.Scores, typeof(ICustomScores)),
        (ModelRole.Scores, typeof(ICustomRandomScores)),
        (ModelRole.Scores, typeof(ICustomTruth)),
        (ModelRole.Scores, typeof(ICustomChances)),
        (ModelRole.Graph, typeof(ICustomGraph)),
        (ModelRole.Graph, typeof(ICustomCountedGraph)),
        (ModelRole.Graph, typeof(ICustomSetGraph)),
        (ModelRole.Outcomes, typeof(ICustomOutcomes)),
        (ModelRole.Sampler, typeof(ICustomSampler)),
        (ModelRole.Link, typeof(ICustomLink)),
        (ModelRole.Metric, typeof(ICustomMetric)),
    ];

    private readonly Attachment file;
    private readonly Assembly assembly;
    private readonly Action<int> countAlarms;
    private readonly Dictionary<UserModel, ConstructorInfo> constructors = [];

    public CSharpFile(Attachment file, CancellationToken cancellation)
    {
        this.file = file;
        (assembly, var lines) = CSharpCompiler.Compile(file, cancellation);
        countAlarms = (Action<int>)assembly.GetType(LoopGuard.ClassName)!.GetMethod("Arm")!.Invoke(null, [(Action)RunningCall.StopIfAlarmed])!;
        foreach (var type in assembly.GetTypes().Where(type => !type.IsAbstract && !type.ContainsGenericParameters))
        {
            foreach (var (role, implemented) in Roles.Where(role => type.IsAssignableTo(role.Interface)))
            {
                var place = $"{file.Name}:{lines[type.Name].First()}: {type.Name}";
                var constructor = type.GetConstructors().MaxBy(each => each.GetParameters().Length)
                    ?? throw new UnusableFileException(file.Id, $"{place} needs a public constructor.");
                var parameters = constructor.GetParameters().Select(each => Describe(each, place));
                var isRandom = role == ModelRole.Scores && implemented != typeof(ICustomScores);
                constructors[new(role, type.Name, lines[type.Name].First(), [.. parameters]) { IsRandom = isRandom }] = constructor;
            }
        }
    }

    public IReadOnlyList<UserModel> Models => [.. constructors.Keys];

    /// <summary>Each call gets a new instance, so that no trial can depend on the one before it.</summary>
    public Func<object> Factory(ModelCall call)
    {
        var constructor = constructors[call.Model];
        object?[] arguments =
        [
            .. constructor.GetParameters().Zip(call.Model.Parameters, (declared, parameter) => call.Values.TryGetValue(parameter.Key, out var text)
                ? Convert.ChangeType(text, declared.ParameterType, CultureInfo.InvariantCulture)
                : declared.DefaultValue),
        ];
        return () => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    public T Guarded<T>(ModelCall call, CallLimits limits, Func<T> run)
    {
        limits.Latest = call;
        using var running = new RunningCall(limits, countAlarms);
        try
        {
            return run();
        }
        catch (Exception) when (running.IsAlarmed)
        {
            throw limits.Overdue(call.Place);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new CustomModelException(Describe(error is TypeInitializationException { InnerException: { } inner } ? inner : error, call));
        }
    }

    private UserParameter Describe(ParameterInfo parameter, string place)
    {
        var type = Type.GetTypeCode(parameter.ParameterType) switch
        {
            TypeCode.Double or TypeCode.Single or TypeCode.Decimal => ParameterType.Number,
            TypeCode.Int32 or TypeCode.Int64 when !parameter.ParameterType.IsEnum => ParameterType.Whole,
            TypeCode.Boolean => ParameterType.Switch,
            TypeCode.String => ParameterType.Word,
            _ => throw new UnusableFileException(file.Id, $"{place}: the parameter '{parameter.Name}' must be a double, an int, a bool or a string."),
        };
        var text = Convert.ToString(parameter.DefaultValue, CultureInfo.InvariantCulture) ?? "";
        var spelled = type switch
        {
            ParameterType.Switch => text.ToLowerInvariant(),
            ParameterType.Word => text,
            _ => Decimals.IsNumber(text) ? Decimals.Parse(text).Text() : null,
        };
        return new(parameter.Name!, type, spelled, IsRequired: !parameter.HasDefaultValue);
    }

    private string Describe(Exception error, ModelCall call)
    {
        var frames = new StackTrace(error, fNeedFileInfo: true).GetFrames()
            .Where(frame => frame.GetMethod()?.Module.Assembly == assembly && frame.GetFileName() is { Length: > 0 })
            .Take(MostFrames)
            .ToList();
        var place = frames is [var deepest, ..] ? $"{file.Name}:{deepest.GetFileLineNumber()}:" : call.Place;
        var trace = frames.Select(frame => $"\n  in {frame.GetMethod()!.Name}, {file.Name}:{frame.GetFileLineNumber()}");
        return $"{place} {error.GetType().Name}: {error.Message}{string.Concat(trace)}";
    }
}
