using System.Text;

namespace TopK.Reports.Printed;

/// <summary>A tabular and its notes, to go inside the user's own float. It needs the package booktabs alone.</summary>
internal static class LatexTable
{
    private const string SmallGreek = "αβγδεζηθικλμνξπρστυφχψω", CapitalGreek = "ΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] GreekNames =
    [
        .. "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi chi psi omega".Split(' '),
        .. "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".Split(' '),
    ];

    // The characters that TeX takes for commands, and those of topk's own labels that pdflatex lacks.
    private static readonly Dictionary<char, string> Spellings = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['{'] = @"\{",
        ['}'] = @"\}",
        ['$'] = @"\$",
        ['&'] = @"\&",
        ['#'] = @"\#",
        ['%'] = @"\%",
        ['_'] = @"\_",
        ['^'] = @"\textasciicircum{}",
        ['~'] = @"\textasciitilde{}",
        ['<'] = @"\textless{}",
        ['>'] = @"\textgreater{}",
        ['|'] = @"\textbar{}",
        ['`'] = @"\textasciigrave{}",
        ['"'] = @"\texttt{\char34}",

        // At the start of a row, these would be read as arguments of the line break before it.
        ['['] = "{[}",
        ['*'] = "{*}",
        ['−'] = "$-$",
        ['±'] = @"$\pm$",
        ['·'] = @"$\cdot$",
        ['×'] = @"$\times$",
        ['≤'] = @"$\leq$",
        ['≥'] = @"$\geq$",
        ['²'] = "$^2$",
        ['₂'] = "$_2$",
        ['ℓ'] = @"$\ell$",
        ['∞'] = @"$\infty$",
        ['†'] = @"$\dagger$",
        ['‡'] = @"$\ddagger$",
        ['§'] = @"$\mathsection$",
    };

    public static string Of(PrintedTable table)
    {
        var columns = new string('l', table.KeyColumns) + new string('r', table.Header.Count - table.KeyColumns);
        List<string> lines = [$@"\begin{{tabular}}{{{columns}}}", @"\toprule", Line(table.Header.Select(Escape))];
        foreach (var block in table.Blocks)
        {
            lines.Add(@"\midrule");
            lines.AddRange(block.Select(row => Line(row.Select(Cell))));
        }

        lines.AddRange([@"\bottomrule", @"\end{tabular}", @"\par\smallskip"]);
        lines.AddRange(table.Notes.Select(note => $@"{{\footnotesize {Escape(note)}\par}}"));
        return string.Join('\n', lines) + "\n";
    }

    private static string Line(IEnumerable<string> cells) => $@"{string.Join(" & ", cells)} \\";

    private static string Cell(Entry entry) => Escape(entry.Text) + (entry.Marks.Length == 0 ? "" : $@"\textsuperscript{{{Escape(entry.Marks)}}}");

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        var previous = ' ';
        foreach (var character in Words.Printable(text))
        {
            // TeX would join two hyphens into a dash, and two apostrophes into a quotation mark.
            if (character == previous && character is '-' or '\'' or ',')
            {
                escaped.Append("{}");
            }

            escaped.Append(SpellingOf(character));
            previous = character;
        }

        return escaped.Replace(@"$\ell$$\infty$", @"$\ell_\infty$").Replace(@"$\ell$2", @"$\ell_2$").ToString();
    }

    private static string SpellingOf(char character)
    {
        var greek = (SmallGreek + CapitalGreek).IndexOf(character, StringComparison.Ordinal);
        return greek >= 0 ? $@"$\{GreekNames[greek]}$" : Spellings.GetValueOrDefault(character, character.ToString());
    }
}
