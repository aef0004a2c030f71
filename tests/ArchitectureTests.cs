using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using TopK.Studies.Files;

namespace TopK.Tests;

/// <summary>Reads the compiled assemblies, so it sees what they really use, also through a package or a constant's type.</summary>
public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Common"] = [],
        ["Algorithms"] = [],
        ["Messages"] = [],
        ["Data"] = ["Common", "Algorithms"],
        ["Studies"] = ["Common", "Algorithms", "Messages", "Data"],
        ["WorkerNode"] = ["Common", "Algorithms", "Messages", "Studies"],
        ["Coordinator"] = ["Common", "Messages", "Studies"],
        ["Reports"] = ["Common", "Messages", "Studies"],
        ["Hosting"] = ["Common", "Messages", "Studies", "WorkerNode", "Coordinator", "Reports"],
        ["Cli"] = ["Common", "Algorithms", "Messages", "Data", "Studies", "WorkerNode", "Coordinator", "Reports", "Hosting"],
    };

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(RepositoryPath("src")).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Dependencies_point_one_way(string project)
    {
        var used = References(project).Where(name => name.StartsWith("TopK.", StringComparison.Ordinal) || name == "topk");

        Assert.Empty(used.Except(MayUse[project].Select(AssemblyOf)));
    }

    [Theory]
    [InlineData("Akka", "Messages WorkerNode Coordinator Hosting")]
    [InlineData("Microsoft.AspNetCore", "Hosting")]
    [InlineData("Npgsql", "Coordinator")]
    [InlineData("Microsoft.Data.Sqlite", "Coordinator")]
    [InlineData("SkiaSharp", "Reports")]
    [InlineData("YamlDotNet", "Studies")]
    [InlineData("System.CommandLine", "Cli")]
    [InlineData("System.Console", "Cli Data WorkerNode")]
    [InlineData("Microsoft.CodeAnalysis", "WorkerNode")]
    public void A_library_stays_in_the_projects_whose_job_it_is(string library, string projects) =>
        Assert.Equal(projects.Split(' ').Order(), MayUse.Keys.Where(project => References(project).Any(name => name.StartsWith(library, StringComparison.Ordinal))).Order());

    [Fact]
    public void The_library_needs_nothing_but_the_runtime() =>
        Assert.All(References("Algorithms"), name => Assert.StartsWith("System.", name, StringComparison.Ordinal));

    /// <summary>These are the types of src/Studies that ask the models.</summary>
    [Fact]
    public void The_coordinator_runs_no_models_code()
    {
        var used = TypesUsedBy("Coordinator");

        Assert.Contains(typeof(TrialSizes).FullName, used);
        Assert.Empty(used.Intersect([typeof(TrialSizer).FullName, typeof(StudyFile).FullName, typeof(GridCheck).FullName]));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_the_library_opens_its_internals_to_the_product(string project)
    {
        var friends = Load(project).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName).Except(["TopK.Tests", "TopK.Bench"]);

        Assert.Equal(project == "Algorithms" ? ["TopK.Data", "TopK.Studies", "TopK.WorkerNode", "topk"] : [], friends);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_type_is_public_only_if_another_project_uses_it_or_a_public_member_shows_it(string project)
    {
        var exported = project is "Algorithms" or "Messages" ? [] : Load(project).GetExportedTypes().Where(type => !type.IsNested).ToList();
        var used = MayUse.Keys.SelectMany(TypesUsedBy).ToHashSet();
        bool IsConstants(Type type) => type.GetFields().Any(field => field.IsLiteral) && !type.IsEnum;

        var needless = exported.Where(type => !used.Contains(type.FullName) && !IsConstants(type) && !exported.Any(other => other != type && Shows(other, type)));

        Assert.Empty(needless);
    }

    private static bool Shows(Type owner, Type shown)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        var signatures = owner.GetMembers(Own).OfType<MethodBase>().Where(member => member.IsPublic || member.IsFamily).Select(member => member.ToString());
        return shown.IsAssignableFrom(owner) || signatures.Any(signature => signature.Contains(shown.FullName, StringComparison.Ordinal));
    }

    private static string AssemblyOf(string project) => project == "Cli" ? "topk" : $"TopK.{project}";

    private static Assembly Load(string project) => Assembly.Load(AssemblyOf(project));

    private static IEnumerable<string> References(string project) => Load(project).GetReferencedAssemblies().Select(name => name.Name);

    private static List<string> TypesUsedBy(string project)
    {
        using var image = new PEReader(File.OpenRead(Load(project).Location));
        var metadata = image.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }
}
