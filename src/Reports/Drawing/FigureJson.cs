using System.Text.Json.Nodes;
using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>A figure of curves as data, with its look decided, so that another program can draw it and compute nothing.</summary>
internal static class FigureJson
{
    public static JsonObject Of(Figure figure) => new()
    {
        ["title"] = figure.Title,
        ["subtitle"] = figure.Subtitle,
        ["warnings"] = Texts(figure.Warnings),
        ["remarks"] = Texts(figure.Remarks),
        ["legend"] = Texts(Legend.NamedCurves(figure).Select(curve => curve.Label)),
        ["panels"] = ArrayOf(figure.Panels, Of),
    };

    private static JsonObject Of(Panel panel)
    {
        var (x, y) = AxisScale.Of(panel);
        var signs = from mark in panel.Marks from sign in mark.Signs group mark by sign;
        return new()
        {
            ["title"] = panel.Title,
            ["notes"] = ArrayOf(panel.AllNotes, note => Note(note.Text, note.Style)),
            ["sideways"] = panel.IsSideways,
            ["x"] = Of(panel.X, x),
            ["y"] = Of(panel.Y, y),
            ["lines"] = Numbers(panel.Levels),
            ["curves"] = ArrayOf(panel.Curves, curve => Of(curve, panel)),
            ["caveats"] = ArrayOf(signs.OrderBy(marks => marks.Key), Of),
        };
    }

    private static JsonObject Note(string text, int? style) => new() { ["text"] = text, ["colour"] = Hex(style is { } own ? Theme.Colour(own) : Theme.Muted) };

    private static JsonObject Of(Axis axis, AxisScale scale) => new()
    {
        ["label"] = axis.Label,
        ["scale"] = axis.IsLog ? "log" : "linear",
        ["limits"] = Numbers([scale.Limits.Low, scale.Limits.High]),
        ["names"] = axis.Categories is null ? null : Texts(axis.Categories),
    };

    private static JsonObject Of(Curve curve, Panel panel) => new()
    {
        ["label"] = curve.Label,
        ["kind"] = curve.Kind.ToString().ToLowerInvariant(),
        ["colour"] = Hex(Theme.Colour(curve)),
        ["joined"] = panel.Joins(curve),
        ["dashes"] = Numbers(Theme.Dashes(curve).Select(length => (double)length)),
        ["marker"] = Theme.MarkersOf(curve, Theme.MarkerRadius(curve), []) is [var marker] ? Of(marker) : null,
        ["x"] = Numbers(curve.Marks.Select(mark => mark.X)),
        ["y"] = Numbers(curve.Marks.Select(mark => mark.Y)),
        ["low"] = Numbers(curve.Marks.Select(mark => mark.Low)),
        ["high"] = Numbers(curve.Marks.Select(mark => mark.High)),
        ["outline"] = ArrayOf(curve.Outline, corner => Numbers([corner.X, corner.Y])),
    };

    private static JsonObject Of(IGrouping<Sign, Mark> marks) => new()
    {
        ["label"] = Signs.Describe(marks.Key),
        ["colour"] = Hex(Theme.MarkersOf(marks.Key, []).Colour),
        ["marker"] = Of(Theme.MarkersOf(marks.Key, [])),
        ["x"] = Numbers(marks.Select(mark => mark.X)),
        ["y"] = Numbers(marks.Select(mark => mark.Y)),
    };

    /// <summary>Its corners are in points, with y upwards.</summary>
    private static JsonObject Of(Markers marker) => new()
    {
        ["corners"] = ArrayOf(marker.Outline, corner => Numbers([Points(corner.X), Points(-corner.Y)])),
        ["filled"] = marker.IsFilled,
    };

    private static double Points(float pixels) => Math.Round(pixels * FigureFormat.PointsPerPixel, 3);

    private static string Hex(SKColor colour) => SvgPainter.Hex(colour);

    private static JsonArray Texts(IEnumerable<string> texts) => ArrayOf(texts, text => text);

    private static JsonArray Numbers(IEnumerable<double> values) => ArrayOf(values, value => double.IsFinite(value) ? JsonValue.Create(value) : null);

    private static JsonArray ArrayOf<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);
}
