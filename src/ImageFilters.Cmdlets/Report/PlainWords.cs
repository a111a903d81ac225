using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>A picture's steps and figures, as one would tell them to its owner.</summary>
internal static class PlainWords
{
    /// <summary>Each word holds from its number of levels up to the one before.</summary>
    private static readonly (double From, string Words)[] Changes =
        [(10, "changed strongly"), (4, "changed clearly"), (1, "changed slightly"), (double.Epsilon, "barely changed"), (0, "unchanged")];

    public static string ForChange(double? levels) => levels is null ? "without an original" : Changes.First(change => levels >= change.From).Words;

    /// <summary>A few words for the overview, and sentences for the picture's entry.</summary>
    public static (string Brief, string Full) ForStep(ImageStep step) => step.Command switch
    {
        "Repair-Image" => ForRepair(step),
        "Resize-BestNeighbor" => ("enlarged", Invariant($"Enlarged it {Number(step, "Factor")} times.")),
        "Set-ImageSize" when Equals(step.Parameters.GetValueOrDefault("Mode"), "Fill") => ("cropped and resized", $"Cropped and resized it to {Size(step)}."),
        "Set-ImageSize" => ("resized", $"Resized it to {Size(step)}."),
        "Crop" => ("cropped", $"Cropped it to {Size(step)}."),
        "Invoke-BM3DFilter" => ("denoised", $"Removed {Noise(step)} with BM3D."),
        "Invoke-SSLGDFilter" => ("smoothed", $"Smoothed away {Noise(step)} with SSLGD."),
        "Invoke-GMS3Filter" => ("smoothed and sharpened", "Smoothed fine grain and steepened edges with GMS3."),
        "Invoke-GlasSharpen" => ("sharpened", "Sharpened edges, and held grain back, with GLAS."),
        "Invoke-ClassicFilter" => ("filtered", $"Applied the {step.Parameters.GetValueOrDefault("Method")} filter."),
        "ConvertTo-EdgeMap" => ("edges drawn", "Replaced it with a map of its edges."),
        "Add-ImageNoise" => ("spoilt on purpose", $"Added {Noise(step)}{(Number(step, "Blur") > 0 ? " and a blur" : "")}."),
        _ => ("filtered", $"Ran {step.Command}."),
    };

    private static (string Brief, string Full) ForRepair(ImageStep step)
    {
        (double blur, double quality) = (Number(step, "Blur"), Number(step, "JpegQuality"));
        string[] found = Present(
            Equals(step.Parameters.GetValueOrDefault("Content"), "Drawing") ? "a drawing or text" : null,
            Noise(step),
            quality > 0 ? Invariant($"JPEG compression at quality {quality}") : null,
            blur > 0 ? Invariant($"a blur of {blur:0.0} pixels") : null);
        return (Number(step, "Denoise") > 0, Number(step, "Sharpen") > 0) switch
        {
            (true, true) => ("cleaned and sharpened", $"Found {List(found)}. Cleaned and sharpened it."),
            (true, false) => ("cleaned", $"Found {List(found)}. Cleaned it, and did not sharpen it."),
            (false, true) => ("sharpened", $"Found {List(found)}. Sharpened it, and removed no noise."),
            (false, false) => ("not repaired", $"Found {List(found)}. Neither cleaned nor sharpened it."),
        };

        static string[] Present(params string?[] items) => [.. items.OfType<string>()];

        static string List(string[] items) => items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
    }

    private static string Noise(ImageStep step)
    {
        double sigma = Number(step, "Sigma");
        string amount = sigma switch { < 1 => "hardly any", < 3 => "a little", < 8 => "moderate", < 16 => "strong", _ => "very strong" };
        return Invariant($"{amount} noise ({sigma:0.0})");
    }

    private static string Size(ImageStep step) => Invariant($"{Number(step, "Width")} × {Number(step, "Height")}");

    private static double Number(ImageStep step, string name) => step.Parameters.GetValueOrDefault(name) switch
    {
        double number => number,
        int number => number,
        _ => 0,
    };
}
