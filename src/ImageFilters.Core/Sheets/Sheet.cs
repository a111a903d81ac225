using System.Drawing;
using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>A page, slip or print that has been found in a picture.</summary>
/// <param name="Outline">In the picture's pixels, with side 0 on top.</param>
/// <param name="Confidence">From 0 to 1: the share of the outline that the picture shows as an edge.</param>
/// <param name="IsInPerspective">A camera has seen it. Otherwise it lay on a scanner, and its outline is a rectangle.</param>
internal sealed record Sheet(Quad Outline, double Confidence, bool IsInPerspective)
{
    /// <summary>In degrees: a turn that nobody sees, and that is not worth a resampling.</summary>
    private const double SlightestTurn = 0.1;

    public double RoundedConfidence => Math.Round(Confidence, 2);

    /// <summary>For the history: such as "47,183 549,255 570,939 25,973", clockwise from the top left.</summary>
    public string CornersAsText() =>
        string.Join(' ', Outline.Corners.Select(Vector2.Round).Select(at => FormattableString.Invariant($"{(int)at.X},{(int)at.Y}")));

    /// <summary>The sheet alone, as an upright rectangle of its true proportions, in one resampling at most.</summary>
    public RasterImage CutFrom(RasterImage image, ParallelOptions? parallel)
    {
        if (!IsInPerspective && Math.Abs(Outline.Degrees) < SlightestTurn)
        {
            (Vector2 first, Vector2 last) = (Vector2.Round(Outline.Corners[0]), Vector2.Round(Outline.Corners[2]));
            var box = Rectangle.FromLTRB((int)first.X, (int)first.Y, (int)last.X, (int)last.Y);
            box.Intersect(new Rectangle(0, 0, image.Width, image.Height));
            return image.Cut(box.X, box.Y, box.Width, box.Height);
        }

        (Homography map, Size size) = IsInPerspective ? Rectification(image) : Straightening();
        PixelLimit.Resized(image, size.Width, size.Height, null);
        return WarpKernel.Apply(image, map, size, Color.White, image.IsBlackAndWhite(), parallel);
    }

    private (Homography Map, Size Size) Straightening()
    {
        Affine map = Affine.Shift(-Outline.Corners[0].X, -Outline.Corners[0].Y).Then(Affine.Rotation(-Outline.Degrees));
        return (map, new Size((int)Math.Round(Outline.Width), (int)Math.Round(Outline.Height)));
    }

    /// <summary>No side gets shorter, so that the part nearest to the camera keeps its detail.</summary>
    private (Homography Map, Size Size) Rectification(RasterImage image)
    {
        double aspect = Camera.Measure(Outline, image.Geometry).Aspect;
        (float across, float down) =
            (Math.Max(Outline.LengthOf(0), Outline.LengthOf(2)), Math.Max(Outline.LengthOf(1), Outline.LengthOf(3)));
        double height = Math.Max(down, across / aspect);
        var size = new Size((int)Math.Round(aspect * height), (int)Math.Round(height));
        return (Outline.FromUnitSquare.Inverse.Then(Affine.Scaling(size.Width, size.Height)), size);
    }
}
