using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TopK.WorkerNode.Code;

/// <summary>
/// .NET can neither stop a thread nor survive a full stack. So every loop of a user's file first looks at an alarm, and every method
/// at the stack too. The checks go within the lines, which keep their numbers.
/// </summary>
internal static class LoopGuard
{
    public const string ClassName = "TopKGuard";

    private const string Turn = $" global::{ClassName}.Turn(); ", Enter = $" global::{ClassName}.Enter(); ";

    public static string AddTo(SyntaxNode root)
    {
        // Where several statements end at one place, the inner ones must be closed first.
        var edits = root.DescendantNodes().SelectMany(Edits).Index()
            .OrderBy(edit => (edit.Item.Span.Start, edit.Item.Closes ? -edit.Index : edit.Index + 1))
            .Select(edit => new TextChange(edit.Item.Span, edit.Item.Text));
        return root.GetText().WithChanges(edits).ToString();
    }

    private static Edit[] Edits(SyntaxNode node) => node switch
    {
        WhileStatementSyntax loop => Around(loop.Statement),
        DoStatementSyntax loop => Around(loop.Statement),
        ForStatementSyntax loop => Around(loop.Statement),
        CommonForEachStatementSyntax loop => Around(loop.Statement),
        GotoStatementSyntax jump => Around(jump),
        BlockSyntax { Parent: BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax or AccessorDeclarationSyntax } body => Inside(body),
        BlockSyntax { Parent: AnonymousFunctionExpressionSyntax } body => Inside(body),
        ArrowExpressionClauseSyntax arrow => AsBlock(arrow),
        _ => [],
    };

    private static Edit[] Around(StatementSyntax body) => [new(new(body.SpanStart, 0), "{" + Turn), new(new(body.Span.End, 0), "}", Closes: true)];

    private static Edit[] Inside(BlockSyntax body) => [new(new(body.OpenBraceToken.Span.End, 0), Enter)];

    private static Edit[] AsBlock(ArrowExpressionClauseSyntax arrow)
    {
        var (returnType, modifiers) = arrow.Parent switch
        {
            MethodDeclarationSyntax method => (method.ReturnType, method.Modifiers),
            LocalFunctionStatementSyntax function => (function.ReturnType, function.Modifiers),
            BasePropertyDeclarationSyntax property => (property.Type, property.Modifiers),
            _ => default,
        };
        if (returnType is null || modifiers.Any(SyntaxKind.AsyncKeyword) || arrow.Expression is ThrowExpressionSyntax)
        {
            return [];
        }

        var (open, close) = arrow.Parent is BasePropertyDeclarationSyntax ? ("{ get {", "}}") : ("{", "}");
        var start = open + Enter + (returnType.ToString() == "void" ? "" : "return ");
        return [new(arrow.ArrowToken.Span, start), new(new(arrow.Parent!.Span.End, 0), close, Closes: true)];
    }

    private sealed record Edit(TextSpan Span, string Text, bool Closes = false);
}
