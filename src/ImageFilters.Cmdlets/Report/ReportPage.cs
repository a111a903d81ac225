using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ImageFilters.Cmdlets;

/// <summary>All that a page's script is told, as the "report" of Page/data.js.</summary>
/// <param name="Id">Under it the browser keeps the marks.</param>
/// <param name="Made">The time of the run.</param>
/// <param name="Folder">What the rows' names are relative to.</param>
/// <param name="Limit">The page's greatest size, in words.</param>
/// <param name="IsComplete">False after a run that was stopped.</param>
/// <param name="Rows">The riskiest first.</param>
internal sealed record ReportIndex(string Id, string Made, string Folder, string Limit, bool IsComplete, ReportRow[] Rows);

/// <summary>
/// The report's HTML: the files of the folder Page and the index, then the pictures, and then the end. The script runs before the pictures
/// are read, so the list does not wait for them. The page's policy lets nothing run but that script, and nothing load from a network.
/// </summary>
internal static class ReportPage
{
    public const string End = "</div>\n</body>\n</html>\n";

    private static readonly string[] Scripts = ["data.js", "marks.js", "overview.js", "stage.js", "gestures.js", "viewer.js", "start.js"];

    /// <summary>The default encoder escapes every character that means something in HTML.</summary>
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Everything before the pictures.</summary>
    public static byte[] Start(ReportIndex index, bool hasFolder)
    {
        string style = Resource("report.css"), script = "'use strict';\n" + string.Join('\n', Scripts.Select(Resource));
        string images = hasFolder ? "data: 'self' file:" : "data:";
        string policy = $"default-src 'none'; img-src {images}; style-src '{Hash(style)}'; script-src '{Hash(script)}'";
        return Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Before and after</title>
            <style>{style}</style>
            </head>
            <body>
            {Resource("body.html")}
            <script id="index" type="application/json">{JsonSerializer.Serialize(index, Json)}</script>
            <div id="pictures" hidden>
            <script>{script}</script>

            """);
    }

    /// <summary>A browser hashes the text after it has made every line end a line feed.</summary>
    private static string Resource(string name)
    {
        Stream? content = typeof(ReportPage).Assembly.GetManifestResourceStream(name);
        using var reader = new StreamReader(content ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
