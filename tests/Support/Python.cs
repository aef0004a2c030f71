namespace TopK.Tests.Support;

internal static class Python
{
    private static readonly Lazy<string?> WithNumPy = new(() => new[] { Environment.GetEnvironmentVariable("TOPK_PYTHON"), OnPath("python3"), "/usr/bin/python3" }
        .FirstOrDefault(program => File.Exists(program) && Task.Run(() => Child.Run(program, "-c", "import numpy")).Result.Code == 0));

    /// <summary>Lets the sandbox's processes find an interpreter.</summary>
    public static void OfferTo(Sandbox sandbox) => sandbox.Environment["TOPK_PYTHON"] = Required();

    /// <summary>Lets this process find one. Its children do not inherit that.</summary>
    public static void OfferHere() => Environment.SetEnvironmentVariable("TOPK_PYTHON", Required());

    private static string Required()
    {
        Require(WithNumPy.Value is not null, "Python with NumPy");
        return WithNumPy.Value;
    }
}
