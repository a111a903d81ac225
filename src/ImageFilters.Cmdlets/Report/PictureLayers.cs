using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>A preview that the page stretches over an area of the original or of the result, in that picture's own pixels.</summary>
internal sealed record Layer(bool IsBefore, Rectangle Area, Preview Preview);

/// <summary>A picture and its original at three levels of detail. The larger two are encoded only if they are asked for.</summary>
internal sealed class PictureLayers
{
    /// <summary>The side of a place that is shown at 100% even where the rest is reduced.</summary>
    public const int SpotSide = 256;

    private const int ThumbnailSide = 160, ReducedSide = 800;

    /// <summary>Phones show no larger image in full. Tiles overlap, so that no seam shows between them at an odd zoom.</summary>
    private const int TileSide = 4096, TileOverlap = 16;

    private readonly Lazy<Layer[]> reduced, full;

    /// <param name="result">Bare, as the original is.</param>
    /// <param name="original">Null where there is nothing to compare.</param>
    /// <param name="toResult">From the original's pixels to the result's.</param>
    /// <param name="spots">In the result.</param>
    /// <param name="cancellation">Stops the encoding of tiles.</param>
    public PictureLayers(RasterImage result, RasterImage? original, Homography toResult, Rectangle[] spots, CancellationToken cancellation)
    {
        RasterImage small = Previews.Within(result, ReducedSide);
        Thumbnail = Whole(result, Previews.Within(small, ThumbnailSide), isBefore: false);
        full = new(() => [.. Tiles(result, isBefore: false, cancellation), .. Tiles(original, isBefore: true, cancellation)]);
        reduced = new(() =>
        {
            List<Layer> layers = [Whole(result, small, isBefore: false), .. spots.Select(spot => Spot(result, spot, isBefore: false))];
            if (original is not null)
            {
                layers.Add(Whole(original, Previews.Within(original, ReducedSide), isBefore: true));
                layers.AddRange(spots.Select(spot => Spot(original, Locate(spot, toResult.Inverse, original), isBefore: true)));
            }

            return [.. layers];
        });
    }

    public Layer Thumbnail { get; }

    /// <summary>The whole at the size of a small screen, and over it the spots at 100%.</summary>
    public Layer[] Reduced => reduced.Value;

    /// <summary>Every pixel.</summary>
    public Layer[] Full => full.Value;

    private static Layer Whole(RasterImage image, RasterImage shrunk, bool isBefore) =>
        new(isBefore, Previews.AreaOf(image), Previews.Encode(shrunk, Previews.ReducedQuality));

    /// <summary>A tilted spot is larger in the original, and that of a shrunk result may be most of it.</summary>
    private static Layer Spot(RasterImage image, Rectangle area, bool isBefore) =>
        new(isBefore, area, Previews.Encode(Previews.Within(Previews.Cut(image, area), SpotSide * 3 / 2), Previews.DetailQuality));

    private static Rectangle Locate(Rectangle spot, Homography toOriginal, RasterImage original)
    {
        (double left, double top, double right, double bottom) = toOriginal.Bounds(spot.X, spot.Y, spot.Width, spot.Height);
        int x = Nearest(left, 0, original.Width - 1), y = Nearest(top, 0, original.Height - 1);
        return Rectangle.FromLTRB(x, y, Nearest(right, x + 1, original.Width), Nearest(bottom, y + 1, original.Height));

        static int Nearest(double value, int least, int most) => (int)Math.Clamp(Math.Round(value), least, most);
    }

    private static IEnumerable<Layer> Tiles(RasterImage? image, bool isBefore, CancellationToken cancellation)
    {
        if (image is null)
        {
            yield break;
        }

        foreach (int y in Starts(image.Height))
        {
            foreach (int x in Starts(image.Width))
            {
                cancellation.ThrowIfCancellationRequested();
                var area = Rectangle.Intersect(new Rectangle(x, y, TileSide, TileSide), Previews.AreaOf(image));
                yield return new Layer(isBefore, area, Previews.Encode(Previews.Cut(image, area), Previews.DetailQuality));
            }
        }
    }

    private static IEnumerable<int> Starts(int length)
    {
        for (int start = 0; start == 0 || start + TileOverlap < length; start += TileSide - TileOverlap)
        {
            yield return start;
        }
    }
}
