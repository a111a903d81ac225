using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using static System.Net.WebUtility;

namespace ImageFilters.Cmdlets;

/// <summary>The report's HTML, in pieces that are written one after another. Its policy lets nothing load or run but what is here.</summary>
internal static class ReportPage
{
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
            <header>
            <h1>Before and after</h1>
            <p>Drag a divider, or tab to it and use the arrow keys. Noise is a standard deviation on the 0 to 255 scale.</p>
            </header>

            """;
    }

    public static string Entry(ReportEntry entry)
    {
        string title = HtmlEncode(entry.Title);
        string note = entry.LacksOriginal ? "<p class=\"note\">Only the result is shown: its source has been replaced or cannot be read.</p>"
            : entry.Steps.Count == 0 ? "<p class=\"note\">No step has changed this picture.</p>"
            : "";
        return $"""
            <article>
            <h2>{title}</h2>
            {Figure(entry.Whole, title, "Whole picture")}
            {Figure(entry.Detail, title, "Most detailed part at 100%")}
            <div class="facts">{note}
            <table><tr><td></td><th>Size</th><th>Noise</th></tr>{Row("Before", entry.Before)}{Row(entry.Steps.Count == 0 ? "As given" : "After", entry.After)}</table>
            <ol>{string.Concat(entry.Steps.Select(step => $"<li>{HtmlEncode(step)}</li>"))}</ol>
            </div>
            </article>

            """;
    }

    /// <summary>The count is known only at the end; the style sheet shows it at the top.</summary>
    public static string Foot(int pictures, bool isComplete) => string.Create(CultureInfo.InvariantCulture, $"""
        <footer>{pictures} {(pictures == 1 ? "picture" : "pictures")}, {DateTimeOffset.Now:yyyy-MM-dd HH:mm zzz}.{(isComplete ? "" : " <strong>The run was stopped early.</strong>")}</footer>
        </body>
        </html>

        """);

    private static string Figure(Comparison view, string title, string caption)
    {
        string slider = view.Before is { } before
            ? $"{Image(before, "Before")}<input type=\"range\" min=\"0\" max=\"100\" value=\"50\" autocomplete=\"off\" aria-label=\"{title}: {caption}, share shown as before\">"
            : "";
        string label = view.Before is null ? caption : $"<span>Before</span> {caption} <span>After</span>";
        return $"<figure><div class=\"view\">{Image(view.After, "After")}{slider}</div><figcaption>{label}</figcaption></figure>";

        string Image(ReadOnlyMemory<byte> jpeg, string side) =>
            $"<img alt=\"{side}\" width=\"{view.Size.Width}\" height=\"{view.Size.Height}\" loading=\"lazy\" src=\"data:image/jpeg;base64,{Convert.ToBase64String(jpeg.Span)}\">";
    }

    private static string Row(string label, ReportEntry.Facts? facts) =>
        facts is null ? "" : string.Create(CultureInfo.InvariantCulture, $"<tr><th>{label}</th><td>{facts.Width} × {facts.Height}</td><td>{facts.Sigma:0.0}</td></tr>");

    /// <summary>A browser hashes the text after it has made every line end a line feed.</summary>
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
