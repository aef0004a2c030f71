using System.Diagnostics;
using System.Text;

namespace TopK.Tests.Support;

internal sealed record Outcome(int Code, string Out, string Error)
{
    public Outcome Expect(int code)
    {
        Assert.True(Code == code, $"Expected exit code {code}, not {Code}:\n{Error}\n{Out}");
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        return this;
    }
}

/// <summary>A process that a test started. Disposing it kills it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Task reading;

    public Child(IEnumerable<string> command, string folder, IEnumerable<KeyValuePair<string, string>>? environment = null, string input = "")
    {
        // A shell's background job ignores SIGINT, and its children would too.
        string[] words = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", .. command] : [.. command];
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment.Keys.Where(name => name.StartsWith("TOPK_", StringComparison.Ordinal)).ToList().ForEach(name => start.Environment.Remove(name));
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        reading = Task.WhenAll(Collect(process.StandardOutput, output), Collect(process.StandardError, error));
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Error => Snapshot(error);

    public static async Task<Outcome> Run(params string[] command)
    {
        using var child = new Child(command, Path.GetTempPath());
        return await child.Finish();
    }

    public async Task<Outcome> Finish(TimeSpan? deadline = null)
    {
        try
        {
            await Task.WhenAll(process.WaitForExitAsync(Cancellation), reading).WaitAsync(deadline ?? Deadline, Cancellation);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"`{string.Join(' ', process.StartInfo.ArgumentList)}` did not end:\n{Error}");
        }

        return new(process.ExitCode, Snapshot(output), Error);
    }

    public async Task Signal(string name)
    {
        Require(!OperatingSystem.IsWindows(), "POSIX signals");
        (await Run("sh", "-c", $"kill -{name} {process.Id}")).Expect(0);
    }

    public Task Logged(string text) => Until(() => Error.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Error}");

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: false);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private static async Task Collect(StreamReader reader, StringBuilder text)
    {
        var buffer = new char[4096];
        for (int count; (count = await reader.ReadAsync(buffer).ConfigureAwait(false)) > 0;)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }
}
