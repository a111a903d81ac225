using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>An original, turned and straightened as its result was, but at its own scale.</summary>
/// <param name="Image">The turned original.</param>
/// <param name="Part">What the result shows of that, in its pixels.</param>
internal sealed record LinedUp(RasterImage Image, RectangleF Part)
{
    public static LinedUp With(RasterImage original, RasterImage result, ParallelOptions parallel)
    {
        ImageGeometry geometry = result.Lineage.Geometry;
        var size = new Size(result.Width, result.Height);
        if (!geometry.IsTilted && FindFill(result, geometry) is null)
        {
            Affine toTurned = geometry.Map.Inverse.Then(Affine.Of(geometry.Turn, original.Width, original.Height));
            return new LinedUp(original.Turned(geometry.Turn, parallel), ToRectangle(toTurned.Bounds(0, 0, size.Width, size.Height)));
        }

        // What a crop had cut off before the rotation is not in the result's corners, so it must not be in these.
        Rectangle kept = Rectangle.Round(ToRectangle(geometry.Kept));
        kept.Size = new Size(Math.Max(1, kept.Width), Math.Max(1, kept.Height));
        kept.Location = new Point(Math.Min(kept.X, original.Width - kept.Width), Math.Min(kept.Y, original.Height - kept.Height));
        var canvas = new Size(Whole(size.Width / geometry.Scale.X), Whole(size.Height / geometry.Scale.Y));
        Homography map = Affine.Shift(kept.X, kept.Y)
            .Then(geometry.Projection)
            .Then(Affine.Scaling((double)canvas.Width / size.Width, (double)canvas.Height / size.Height));
        RasterImage warped = WarpKernel.Apply(
            original.Cut(kept.X, kept.Y, kept.Width, kept.Height),
            map,
            canvas,
            FindFill(result, geometry) ?? Color.White,
            isBlackAndWhite: original.IsBlackAndWhite() && result.IsBlackAndWhite(),
            parallel);
        return new LinedUp(warped, new RectangleF(PointF.Empty, canvas));

        static int Whole(double side) => Math.Max(1, (int)(side + 0.5));
    }

    /// <summary>The part need not start on a pixel, so the pixels that it touches are resized, and then moved by the fraction.</summary>
    public RasterImage PartAt(Size size)
    {
        var touched = Rectangle.FromLTRB(
            Math.Min((int)Part.Left, Image.Width - 1),
            Math.Min((int)Part.Top, Image.Height - 1),
            Math.Min((int)Math.Ceiling(Part.Right), Image.Width),
            Math.Min((int)Math.Ceiling(Part.Bottom), Image.Height));
        (float across, float down) = (size.Width / Part.Width, size.Height / Part.Height);
        var scaled = new Size(Math.Max(size.Width, Round(across * touched.Width)), Math.Max(size.Height, Round(down * touched.Height)));
        RasterImage resized = Previews.Resized(Previews.Cut(Image, touched), scaled);
        if (Part == touched)
        {
            return resized;
        }

        Affine toPart = Affine.Scaling((double)touched.Width / resized.Width, (double)touched.Height / resized.Height)
            .Then(Affine.Shift(touched.X - Part.X, touched.Y - Part.Y))
            .Then(Affine.Scaling(across, down));
        return WarpKernel.Apply(resized, toPart, size, Previews.Backdrop, isBlackAndWhite: false, parallel: null);

        static int Round(float value) => (int)(value + 0.5f);
    }

    /// <summary>The result's colour in the corner that lies farthest outside the original; null if none does.</summary>
    private static Color? FindFill(RasterImage result, ImageGeometry geometry)
    {
        Point[] corners = [new(0, 0), new(result.Width - 1, 0), new(0, result.Height - 1), new(result.Width - 1, result.Height - 1)];
        Point corner = corners.MaxBy(Beyond);
        if (Beyond(corner) <= 0)
        {
            return null;
        }

        int[] levels = Array.ConvertAll(result.GetPixel(corner.X, corner.Y), sample => sample * 255 / result.Layout.MaxSample);
        int last = result.Layout.Colours - 1;
        return Color.FromArgb(result.HasAlpha ? levels[^1] : 255, levels[0], levels[last / 2], levels[last]);

        double Beyond(Point pixel)
        {
            (double x, double y) = geometry.LocateStored(pixel.X + 0.5, pixel.Y + 0.5);
            (double left, double top, double right, double bottom) = geometry.Kept;
            return Math.Max(Math.Max(left - x, x - right), Math.Max(top - y, y - bottom));
        }
    }

    /// <summary>Rounding errors would make a part that ends on a pixel's edge touch the next pixel.</summary>
    private static RectangleF ToRectangle((double Left, double Top, double Right, double Bottom) box)
    {
        return RectangleF.FromLTRB(Rounded(box.Left), Rounded(box.Top), Rounded(box.Right), Rounded(box.Bottom));

        static float Rounded(double place) => (float)Math.Round(place, 5);
    }
}
