using System.Globalization;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace TopK.WorkerNode.Code;

/// <summary>Compiles one file in memory. Roslyn is loaded only when this class is first used.</summary>
internal static class CSharpCompiler
{
    private const int MostErrors = 5;

    private const string Prelude = $$"""
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using TopK.Algorithms.Custom;
        internal static class {{LoopGuard.ClassName}}
        {
            private static int alarms;
            private static Action check;
            public static Action<int> Arm(Action onAlarm)
            {
                check = onAlarm;
                return change => System.Threading.Interlocked.Add(ref alarms, change);
            }
            public static void Turn() { if (System.Threading.Volatile.Read(ref alarms) != 0) check(); }
            public static void Enter() { System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack(); Turn(); }
        }
        """;

    private static readonly CSharpCompilationOptions Options = new(
        OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, deterministic: true, concurrentBuild: false);

    private static readonly string[] Libraries = ["System.", "netstandard.", "MathNet.Numerics.", "TopK.Algorithms."];

    private static readonly MetadataReference[] References =
    [
        .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
           where Libraries.Any(library => Path.GetFileName(path).StartsWith(library, StringComparison.Ordinal))
           select MetadataReference.CreateFromFile(path),
    ];

    /// <summary>Returns the assembly, and the line of each class.</summary>
    /// <exception cref="UnusableFileException">It has errors.</exception>
    public static (Assembly Assembly, ILookup<string, int> Lines) Compile(Attachment file, CancellationToken cancellation)
    {
        var tree = Parse(file.Content.ToStringUtf8(), file.Name, cancellation);
        var plain = CSharpCompilation.Create($"topk-{file.Id}", [tree, Parse(Prelude, "", cancellation)], References, Options);
        var root = tree.GetRoot(cancellation);
        Refuse(file, plain.GetDiagnostics(cancellation));
        RefuseExits(file, root, plain.GetSemanticModel(tree), cancellation);

        using var image = new MemoryStream();
        var guarded = plain.ReplaceSyntaxTree(tree, Parse(LoopGuard.AddTo(root), file.Name, cancellation));
        Refuse(file, guarded.Emit(image, options: new(debugInformationFormat: DebugInformationFormat.Embedded), cancellationToken: cancellation).Diagnostics);
        var classes = root.DescendantNodes().OfType<TypeDeclarationSyntax>();
        return (Assembly.Load(image.ToArray()), classes.ToLookup(type => type.Identifier.ValueText, type => LineOf(type.Identifier.GetLocation())));
    }

    private static SyntaxTree Parse(string text, string name, CancellationToken cancellation) =>
        CSharpSyntaxTree.ParseText(text, path: name, encoding: Encoding.UTF8, cancellationToken: cancellation);

    private static int LineOf(Location location) => location.GetLineSpan().StartLinePosition.Line + 1;

    private static void Refuse(Attachment file, IEnumerable<Diagnostic> diagnostics)
    {
        var errors = diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Take(MostErrors)
            .Select(error => $"{file.Name}:{LineOf(error.Location)}: {error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}")
            .ToList();
        if (errors.Count > 0)
        {
            throw new UnusableFileException(file.Id, string.Join('\n', errors));
        }
    }

    private static void RefuseExits(Attachment file, SyntaxNode root, SemanticModel meanings, CancellationToken cancellation)
    {
        var exit = root.DescendantNodes().OfType<IdentifierNameSyntax>().FirstOrDefault(name => name.Identifier.ValueText is "Exit" or "FailFast"
            && meanings.GetSymbolInfo(name, cancellation).Symbol?.ContainingType?.ToDisplayString() == "System.Environment");
        if (exit is not null)
        {
            throw new UnusableFileException(file.Id, $"{file.Name}:{LineOf(exit.GetLocation())}: {exit} would end topk itself. Throw an exception instead.");
        }
    }
}
