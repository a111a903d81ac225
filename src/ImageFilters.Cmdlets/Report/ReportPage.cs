using System.Drawing;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using static System.Net.WebUtility;

namespace ImageFilters.Cmdlets;

/// <summary>The report's HTML, in pieces that are written one after another. Its policy lets nothing load or run but what is here.</summary>
internal static class ReportPage
{
    public const string EntriesStart = "<main>\n", End = "</main>\n</body>\n</html>\n";

    public static string Head()
    {
        (string style, string script) = (Resource("report.css"), Resource("report.js"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src '{Hash(style)}'; script-src '{Hash(script)}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Before and after</title>
            <style>{style}</style>
            <script>{script}</script>
            </head>
            <body>

            """;
    }

    public static string AnchorOf(int index) => string.Create(CultureInfo.InvariantCulture, $"picture-{index + 1}");

    public static string Entry(int index, ReportEntry entry)
    {
        ReportSummary summary = entry.Summary;
        string title = HtmlEncode(summary.Title);
        string steps = string.Concat(summary.Steps.Select(step => $"<li>{HtmlEncode(step)}</li>"));
        string rows = Row("Before", summary.Before) + Row(summary is { Before: null, Change: 0 } ? "As given" : "After", summary.After);
        string whole = entry switch
        {
            { Original: null } => "Whole picture",
            { Whole.Before: null } => "Result",
            _ => "Result, lined up",
        };
        return $"""
            <article>
            <h2 id="{AnchorOf(index)}">{title}</h2>
            <p>{Story(summary)}</p>
            <div class="views{(entry.Original is null ? "" : " moved")}">
            {Figure(entry.Whole, title, whole, zooms: false)}
            {string.Concat(entry.Crops.Select(crop => Figure(crop.View, title, crop.Caption, zooms: true)))}
            {(entry.Original is null ? "" : Figure(entry.Original))}
            <div class="facts">
            <table><tr><td></td><th>Size</th><th>Noise</th></tr>{rows}</table>
            {(steps.Length > 0 ? $"<details><summary>Exact values</summary><ol>{steps}</ol></details>" : "")}
            <a href="#overview">Back to the overview</a>
            </div>
            </div>
            </article>

            """;
    }

    private static string Story(ReportSummary summary)
    {
        string steps = HtmlEncode(string.Join(' ', summary.Steps.GetSteps().Select(step => step.Words.Sentences)));
        string change = string.Create(CultureInfo.InvariantCulture, $"{PlainWords.ForChange(summary)} ({summary.Change:0.0})");
        return summary switch
        {
            { Steps.Count: 0 } => "<span class=\"note\">No step has changed this picture.</span>",
            { LacksOriginal: true } => $"{steps} <span class=\"note\">Only the result is shown: its source has been replaced or cannot be read.</span>",
            { IsOnlyMoved: true } => $"{steps} Otherwise the picture is as it was.",
            { IsMoved: true } => $"{steps} Apart from its size and position, the picture has {change}.",
            { Change: 0 } => $"{steps} The picture is unchanged.",
            _ => $"{steps} The picture has {change}.",
        };
    }

    private static string Figure(Comparison view, string title, string caption, bool zooms)
    {
        const string Range = "type=\"range\" min=\"0\" max=\"100\" value=\"50\" autocomplete=\"off\"";
        string input = $"<input {Range} aria-label=\"{title}: {caption}, share shown as before\">";
        string slider = view.Before is { } before ? Image(before, view.Size, "Before") + input : "";
        string label = view.Before is null ? caption : $"<span>Before</span> {caption} <span>After</span>";
        string zoom = zooms ? "<label><input type=\"checkbox\" autocomplete=\"off\"> Show at 200%</label>" : "";
        string after = Image(view.After, view.Size, "After");
        return $"<figure><div class=\"view\">{after}{slider}</div><figcaption>{label}</figcaption>{zoom}</figure>";
    }

    private static string Figure(OriginalView view)
    {
        string paths = string.Concat(view.Outlines.Select(outline => $"<path d=\"M0 0H1V1H0ZM{string.Join(' ', outline.Select(Point))}Z\"/>"));
        string shade = paths.Length == 0 ? "" : $"<svg viewBox=\"0 0 1 1\" preserveAspectRatio=\"none\">{paths}</svg>";
        string caption = paths.Length == 0 ? "Original" : "Original. The red part was cut off.";
        string image = Image(view.Preview.After, view.Preview.Size, "Original");
        return $"<figure class=\"original\"><div class=\"view\">{image}{shade}</div><figcaption>{caption}</figcaption></figure>";

        static string Point((double X, double Y) point) => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.####},{point.Y:0.####}");
    }

    private static string Image(ReadOnlyMemory<byte> jpeg, Size size, string side) =>
        $"<img alt=\"{side}\" width=\"{size.Width}\" height=\"{size.Height}\" loading=\"lazy\" "
        + $"src=\"data:image/jpeg;base64,{Convert.ToBase64String(jpeg.Span)}\">";

    private static string Row(string label, ReportSummary.Facts? facts) =>
        facts is null ? "" : string.Create(CultureInfo.InvariantCulture, $"<tr><th>{label}</th><td>{facts.Width} × {facts.Height}</td><td>{facts.Sigma:0.0}</td></tr>");

    /// <summary>A browser hashes the text after it has made every line end a line feed.</summary>
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
