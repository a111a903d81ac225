using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>What the overview says of one picture. It is small, so a run keeps all of them.</summary>
/// <param name="Title">Its path in the folder that was read, and its page.</param>
/// <param name="Before">Null without an original.</param>
/// <param name="After">The result's.</param>
/// <param name="Change">In levels; null where the original is gone.</param>
/// <param name="Steps">The result's history.</param>
internal sealed record ReportSummary(string Title, ReportSummary.Facts? Before, ReportSummary.Facts After, double? Change, ImageHistory Steps)
{
    public bool LacksOriginal => Change is null;

    public double NoiseFound => (Before ?? After).Sigma;

    internal sealed record Facts(int Width, int Height, double Sigma);
}

/// <summary>All that a report shows of one picture. It holds no pixels but its previews.</summary>
internal sealed record ReportEntry(ReportSummary Summary, Comparison Whole, IReadOnlyList<(string Caption, Comparison View)> Crops)
{
    private const int CropSide = 256;

    public static ReportEntry Of(RasterImage result, ParallelOptions parallel)
    {
        RasterImage? original = result.History.Count > 0 ? ImageLoader.FindOriginal(result, parallel.CancellationToken) : null;
        Change? change = original is null ? null : Change.Between(original, result, CropSide, parallel.CancellationToken);
        string name = (result.Origin as FileOrigin)?.PathInTree ?? result.Name;
        var summary = new ReportSummary(
            result.PageCount > 1 ? $"{name}, page {result.Page} of {result.PageCount}" : name,
            original is null ? null : Measure(original),
            Measure(result),
            result.History.Count == 0 ? 0 : change?.Levels,
            result.History);

        Rectangle detail = DetailFinder.Find(result, CropSide);
        (string Caption, Rectangle Window)[] crops = change switch
        {
            null or { Levels: 0 } => [("Most detailed", detail)],
            _ when change.Window == detail => [("Most detailed and changed", detail)],
            _ => [("Most detailed", detail), ("Most changed", change.Window)],
        };
        return new ReportEntry(
            summary,
            Comparison.OfWhole(original, result),
            [.. crops.Select(crop => (crop.Caption, Comparison.OfWindow(original, result, crop.Window)))]);

        ReportSummary.Facts Measure(RasterImage image) =>
            new(image.Width, image.Height, NoiseEstimate.Measure(image, NoiseMethod.Spectral, parallel).Sigma);
    }
}
