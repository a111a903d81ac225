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

    /// <summary>It has been turned, flipped, cropped or resized.</summary>
    public bool IsMoved { get; init; }

    /// <summary>Lined up with its original, it differs by no more than rounding.</summary>
    public bool IsOnlyMoved => IsMoved && Change < 0.1;

    public double NoiseFound => (Before ?? After).Sigma;

    internal sealed record Facts(int Width, int Height, double Sigma);
}

/// <summary>All that a report shows of one picture. It holds no pixels but its previews.</summary>
internal sealed record ReportEntry(ReportSummary Summary, Comparison Whole, IReadOnlyList<(string Caption, Comparison View)> Crops)
{
    private const int CropSide = 256;

    /// <summary>Null unless the picture has been turned or cropped, which no slider can show.</summary>
    public OriginalView? Original { get; private init; }

    public static ReportEntry Of(RasterImage result, ParallelOptions parallel)
    {
        ImageGeometry geometry = result.Lineage.Geometry;
        bool isChanged = result.Changed && result.History.Count > 0;
        RasterImage? original = isChanged ? ImageLoader.FindOriginal(result, parallel.CancellationToken) : null;
        LinedUp? before = original is null ? null : LinedUp.With(original, result, parallel);
        Change? change = before is null ? null : Change.Between(before, result, CropSide, parallel.CancellationToken);
        string name = (result.Origin as FileOrigin)?.PathInTree ?? result.Name;
        var summary = new ReportSummary(
            result.PageCount > 1 ? $"{name}, page {result.Page} of {result.PageCount}" : name,
            original is null ? null : Measure(original),
            Measure(result),
            isChanged ? change?.Levels : 0,
            result.History)
        {
            IsMoved = isChanged && geometry.IsChanged,
        };

        // A slider between two equal halves would show nothing.
        if (summary.IsOnlyMoved && !geometry.IsScaled)
        {
            (before, change) = (null, null);
        }

        Rectangle detail = DetailFinder.Find(result, CropSide);
        (string Caption, Rectangle Window)[] crops = change switch
        {
            null or { Levels: 0 } => [("Most detailed", detail)],
            _ when change.Window == detail => [("Most detailed and changed", detail)],
            _ => [("Most detailed", detail), ("Most changed", change.Window)],
        };
        return new ReportEntry(
            summary,
            Comparison.OfWhole(before, result),
            [.. crops.Select(crop => (crop.Caption, Comparison.OfWindow(before, result, crop.Window)))])
        {
            Original = original is not null && (geometry.IsTurned || geometry.IsCropped) ? OriginalView.Of(original, geometry) : null,
        };

        ReportSummary.Facts Measure(RasterImage image) =>
            new(image.Width, image.Height, Appearance.Of(image, parallel).Sigma);
    }
}
