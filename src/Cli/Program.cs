using System.CommandLine;
using System.Text;
using TopK.Cli.Commands;
using TopK.Cli.Terminal;

namespace TopK.Cli;

internal static class Program
{
    public static RootCommand Commands() => new("Monte Carlo studies of top-K ranking under a monotone adversary.")
    {
        InitCommand.Create(),
        SchemaCommand.Create(),
        PlanCommand.Create(),
        RunCommand.Create(),
        WaitCommand.Create(),
        StatusCommand.Create(),
        ReportCommand.Create(),
        PlotCommand.Create(),
        TableCommand.Create(),
        ViewCommand.Create(),
        ExportCommand.Create(),
        UnpackCommand.Create(),
        ReplayCommand.Create(),
        MergeCommand.Create(),
        ControlCommands.Pause(),
        ControlCommands.Resume(),
        ControlCommands.Delete(),
        CoordinatorCommand.Create(),
        WorkerCommand.Create(),
        ReweightCommand.Create(),
        RankCommand.Create(),
        SecretsCommand.Create(),
    };

    private static async Task<int> Main(string[] args)
    {
        AddressSpace.Economise();
        Allocation.Own.LimitHeap();
        Console.OutputEncoding = new UTF8Encoding(false);
        using var interrupt = new Interrupt();

        // A study or a file may have a name that starts with @.
        var parsed = Commands().Parse(args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && args.Length > 0)
        {
            var command = parsed.CommandResult.Command is RootCommand ? "topk" : $"topk {parsed.CommandResult.Command.Name}";
            Output.Error($"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee `{command} --help`.");
            return ExitCode.BadInput;
        }

        try
        {
            var code = await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interrupt.Token);
            return parsed.Errors.Count > 0 ? ExitCode.BadInput : code;
        }
        catch (OperationCanceledException) when (interrupt.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            Output.Error(Explain(error));
            return error is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static string Explain(Exception error)
    {
        // A library that there is no room to map is reported as missing.
        var isOutOfMemory = error.GetBaseException() is OutOfMemoryException;
        var failedToLoad = error.GetBaseException() is FileNotFoundException or FileLoadException or DllNotFoundException;
        return error switch
        {
            TopKException => error.Message,
            _ when AddressSpace.Limit is { } limit && (isOutOfMemory || failedToLoad) =>
                $"The {Words.Bytes(limit)} of address space that `ulimit -v` allows are too few. Stored trials are safe: raise it, or use fewer --threads.",
            _ when isOutOfMemory => "topk ran out of memory, or could not start a thread. Stored trials are safe: give it more, or use fewer --threads.",
            IOException or ArithmeticException => error.Message,
            _ => $"This is a fault in topk; please report it.\n{error}",
        };
    }
}
