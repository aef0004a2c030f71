using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Support;

/// <summary>A scratch folder in which the real topk runs as a process.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly List<Child> children = [];

    /// <summary>TOPK_TEST_PUBLISHED names the folder of a precompiled build, which starts in half the time.</summary>
    public static string[] Topk { get; } =
        ["dotnet", Path.Combine(System.Environment.GetEnvironmentVariable("TOPK_TEST_PUBLISHED") ?? AppContext.BaseDirectory, "topk.dll")];

    public string Folder { get; } = Directory.CreateTempSubdirectory("topk-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Child Start(params string[] arguments) => Launch([.. Topk, .. arguments]);

    public Child Launch(IEnumerable<string> command, IEnumerable<KeyValuePair<string, string>>? environment = null, string input = "")
    {
        var child = new Child(command, Folder, Environment.Concat(environment ?? []), input);
        lock (children)
        {
            children.Add(child);
        }

        return child;
    }

    public Task<Outcome> Run(params string[] arguments) => Start(arguments).Finish();

    public async Task<Outcome> Succeed(params string[] arguments) => (await Run(arguments)).Expect(0);

    /// <summary>The trials stored so far, read as another process would. 0 while there is no store or no study.</summary>
    public long TrialsDone(string study, string? store = null)
    {
        try
        {
            using var opened = Store.At(store ?? PathOf("topk.db"));
            using var journal = opened.OpenJournal(study);
            return StatusReport.Stored(journal.ReadLedger()).TrialsDone;
        }
        catch (BadInputException)
        {
            return 0;
        }
    }

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }
}
