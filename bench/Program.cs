using TopK.Bench;
using TopK.Bench.Suites;

var suites = new Dictionary<string, Action<Workbench>>
{
    ["figure2"] = Figure2Suite.Run,
};

if (args.Length == 0 || !args.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more suites: {string.Join(' ', suites.Keys)}");
    return 2;
}

using var bench = new Workbench();
Console.WriteLine(Workbench.Hardware);
foreach (var name in args)
{
    Console.WriteLine($"\n## {name}\n");
    suites[name](bench);
}

return 0;
