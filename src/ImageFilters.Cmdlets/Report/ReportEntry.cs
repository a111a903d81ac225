using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>A picture on its way into a report: it has been compared with its original, and its layers are still to be stored.</summary>
/// <param name="Row">Its account.</param>
/// <param name="Layers">Null for a picture that cannot be shown.</param>
internal sealed record ReportEntry(ReportRow Row, PictureLayers? Layers)
{
    /// <summary>What the user is to be warned of. The page says it too.</summary>
    public string? Warning { get; private init; }

    /// <summary>A picture that cannot be shown still gets its row, and has not failed: it may yet be exported.</summary>
    public static ReportEntry Of(RasterImage image, bool isBlank, ParallelOptions parallel)
    {
        ReportRow row = PictureAccount.Of(image, isBlank);
        try
        {
            return row.Kind == RowKind.Changed ? Compare(row, image, parallel) : Alone(row, image, parallel.CancellationToken);
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return new ReportEntry(row, null).WarningOf($"The report cannot show it. {Errors.Describe(error).Cause}");
        }
    }

    public static ReportEntry Of(UnchangedDocument document)
    {
        var row = new ReportRow(document.Origin.Label, RowKind.LeftAsItIs, PictureAccount.LeftAsItIs);
        return new ReportEntry(row with { Cause = "It has no scanned page to work on, so its pages are passed on as they are." }, null);
    }

    private static ReportEntry Alone(ReportRow row, RasterImage image, CancellationToken cancellation)
    {
        Rectangle detail = DetailFinder.Find(image, PictureLayers.SpotSide);
        var view = new PictureView(image.Width, image.Height, null, [SpotAt(detail, "Most detailed")], BlurOf(image));
        var layers = new PictureLayers(Previews.Bare(image, cancellation), null, default, [detail], cancellation);
        return new ReportEntry(row with { View = view }, layers);
    }

    private static ReportEntry Compare(ReportRow row, RasterImage result, ParallelOptions parallel)
    {
        CancellationToken cancellation = parallel.CancellationToken;
        if (ImageLoader.FindOriginal(result, cancellation) is not { } original)
        {
            const string Gone = "It has been replaced or cannot be read, so the report shows its result alone.";
            return Alone(row, result, cancellation).WarningOf(Gone);
        }

        ImageGeometry geometry = result.Lineage.Geometry;
        var change = Change.Between(LinedUp.With(original, result, parallel), result, PictureLayers.SpotSide, cancellation);
        Rectangle detail = DetailFinder.Find(result, PictureLayers.SpotSide);
        Rectangle[] windows = change.Levels == 0 || change.Window == detail ? [detail] : [detail, change.Window];
        Spot[] spots = [.. windows.Zip(["Most detailed", "Most changed"], SpotAt)];

        double cut = ShareCutOff(geometry);
        ((double xx, double xy, double x0, double yx, double yy, double y0), double wx, double wy, double w0) = geometry.Projection;
        var before = new OriginalView(original.Width, original.Height, [xx, xy, x0, yx, yy, y0, wx, wy, w0], geometry.IsChanged, cut > 0);
        var view = new PictureView(result.Width, result.Height, before, spots, BlurOf(result));
        RasterImage bareResult = Previews.Bare(result, cancellation), bareOriginal = Previews.Bare(original, cancellation);
        return new ReportEntry(
            PictureAccount.Compared(row, geometry, change.Levels, cut) with { View = view },
            new PictureLayers(bareResult, bareOriginal, geometry.Projection, windows, cancellation));
    }

    private static Spot SpotAt(Rectangle window, string name) => new(name, window.X + window.Width / 2.0, window.Y + window.Height / 2.0);

    private static BlurView? BlurOf(RasterImage image) => image.History.GetSteps().LastOrDefault(step => step.UndoneBlur is not null) switch
    {
        { UndoneBlur: { } blur } => new BlurView(Previews.Draw(blur.Kernel).DataUrl, blur.Kernel.Side, blur.IsShake),
        _ => null,
    };

    /// <summary>The share of the original that the result lacks, by a grid of pixels that includes the outermost ones.</summary>
    private static double ShareCutOff(ImageGeometry geometry)
    {
        const int Points = 64;
        return (double)Enumerable.Range(0, Points * Points).Count(point => IsCutOff(point % Points, point / Points)) / (Points * Points);

        bool IsCutOff(int column, int row)
        {
            double x = 0.5 + (geometry.StoredWidth - 1.0) * column / (Points - 1);
            double y = 0.5 + (geometry.StoredHeight - 1.0) * row / (Points - 1);
            return !Holds(geometry.Kept, (x, y)) || !Holds((0, 0, geometry.Width, geometry.Height), geometry.Locate(x, y));
        }

        static bool Holds((double Left, double Top, double Right, double Bottom) box, (double X, double Y) point) =>
            point.X >= box.Left && point.X <= box.Right && point.Y >= box.Top && point.Y <= box.Bottom;
    }

    private ReportEntry WarningOf(string warning) => this with { Row = Row with { Notes = [.. Row.Notes, warning] }, Warning = warning };
}
