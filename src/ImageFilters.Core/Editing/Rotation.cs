using System.Drawing;

namespace ImageFilters;

/// <summary>A rectangle of whole pixels, which may start anywhere.</summary>
internal readonly record struct Canvas(double X, double Y, int Width, int Height);

/// <summary>A rotation by any angle about a picture's centre, with one resampling. It adds no step to the history.</summary>
/// <param name="Degrees">Clockwise.</param>
internal sealed record Rotation(double Degrees)
{
    /// <summary>What lies beyond the picture. The result gains alpha if this is not opaque, and colour if it is not grey.</summary>
    public Color Fill { get; init; } = Color.White;

    /// <summary>Rounds each sample to black or white, for a page that was so.</summary>
    public bool IsBlackAndWhite { get; init; }

    /// <summary>A pixel's height over its width, such as 204 / 98 on a fax. The angle is that on the paper.</summary>
    public double PixelAspect { get; init; } = 1;

    /// <summary>Where the picture's points go. The centre stays, so the canvas (0, 0, Width, Height) is the picture's own.</summary>
    public Affine MapOf(RasterImage image)
    {
        Affine toPaper = Affine.Shift(-image.Width / 2.0, -image.Height / 2.0).Then(Affine.Scaling(1, PixelAspect));
        return toPaper.Then(Affine.Rotation(Degrees)).Then(toPaper.Inverse);
    }

    /// <summary>The smallest canvas that holds all of the rotated picture.</summary>
    public Canvas Around(RasterImage image)
    {
        (double left, double top, double right, double bottom) = MapOf(image).Bounds(0, 0, image.Width, image.Height);
        (int width, int height) = (Whole(right - left), Whole(bottom - top));
        return new Canvas((image.Width - width) / 2.0, (image.Height - height) / 2.0, width, height);

        static int Whole(double side) => Math.Max(1, (int)Math.Ceiling(side - 0.01));
    }

    /// <summary>The part of the rotated picture that lies on a canvas.</summary>
    public RasterImage Apply(RasterImage image, Canvas canvas, ParallelOptions? parallel = null)
    {
        Affine map = MapOf(image).Then(Affine.Shift(-canvas.X, -canvas.Y));
        return WarpKernel.Apply(image, map, new Size(canvas.Width, canvas.Height), Fill, IsBlackAndWhite, parallel);
    }
}
