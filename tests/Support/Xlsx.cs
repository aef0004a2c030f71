using System.IO.Compression;
using System.Xml.Linq;

namespace TopK.Tests.Support;

/// <summary>Writes the least workbook that Excel opens. Cells are split at commas.</summary>
internal static class Xlsx
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Of(params (string Name, string Text)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Put(string path, XElement root)
            {
                using var part = archive.CreateEntry(path).Open();
                root.Save(part);
            }

            Put("_rels/.rels", new(Package + "Relationships", Link("book", "officeDocument", "xl/workbook.xml")));
            Put("xl/_rels/workbook.xml.rels", new(Package + "Relationships", sheets.Select((_, i) => Link($"r{i}", "worksheet", $"worksheets/sheet{i}.xml"))));
            Put("xl/workbook.xml", new(Main + "workbook", new XElement(Main + "sheets", sheets.Select((sheet, i) =>
                new XElement(Main + "sheet", new XAttribute("name", sheet.Name), new XAttribute("sheetId", i + 1), new XAttribute(Links + "id", $"r{i}"))))));
            foreach (var (i, sheet) in sheets.Index())
            {
                Put($"xl/worksheets/sheet{i}.xml", new(Main + "worksheet", new XElement(Main + "sheetData", sheet.Text.Split('\n').Select(Row))));
            }
        }

        return bytes.ToArray();
    }

    private static XElement Link(string id, string type, string target) =>
        new(Package + "Relationship", new XAttribute("Id", id), new XAttribute("Type", $"{Links}/{type}"), new XAttribute("Target", target));

    private static XElement Row(string line, int index) => new(Main + "row", new XAttribute("r", index + 1), line.Split(',').Select((cell, column) => new XElement(
        Main + "c",
        new XAttribute("r", $"{(char)('A' + column)}{index + 1}"),
        Decimals.IsNumber(cell) ? new XElement(Main + "v", cell) : new XObject[] { new XAttribute("t", "inlineStr"), new XElement(Main + "is", new XElement(Main + "t", cell)) })));
}
