using System.Drawing;
using static System.FormattableString;

namespace ImageFilters;

public enum FlipDirection
{
    /// <summary>Left and right change places.</summary>
    Horizontal,

    /// <summary>Top and bottom change places.</summary>
    Vertical,
}

/// <summary>Rotates, flips, crops and makes grey, in that order.</summary>
public sealed record ImageEditor
{
    /// <summary>
    /// Degrees clockwise. A multiple of 90 is exact. At any other angle the picture grows, so that none of it is cut off.
    /// </summary>
    public double Rotate { get; init; }

    public FlipDirection? Flip { get; init; }

    /// <summary>The part to keep of the rotated and flipped picture, which must hold all of it.</summary>
    public Rectangle? Crop { get; init; }

    public bool Grayscale { get; init; }

    /// <summary>
    /// The colour of the corners that a rotation adds. By default it is transparent in a picture with alpha, and otherwise white.
    /// </summary>
    public Color? Background { get; init; }

    /// <summary>From 0 up to 360, whatever was given.</summary>
    private double Degrees => (Rotate % 360 + 360) % 360;

    /// <exception cref="ImageException">The crop does not fit this picture, or the rotated picture would be too large.</exception>
    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Rotate, double.MinValue, double.MaxValue);
        Require.InRange((int?)Flip, (int)FlipDirection.Horizontal, (int)FlipDirection.Vertical, nameof(Flip));
        Require.InRange(Crop?.X, 0, int.MaxValue);
        Require.InRange(Crop?.Y, 0, int.MaxValue);
        Require.InRange(Crop?.Width, 1, int.MaxValue);
        Require.InRange(Crop?.Height, 1, int.MaxValue);

        RasterImage turned = RotateAndFlip(image, parallel);
        RasterImage cropped = Crop is { } part ? Cut(turned, part) : turned;
        RasterImage result = Grayscale ? GreyKernel.Apply(cropped, parallel) : cropped;
        return result.After(new ImageStep(
            "Edit-Image",
            Words(isCropped: cropped.Layout != turned.Layout, isGreyed: result != cropped),
            ("Rotate", Rotate == 0 ? null : Rotate), ("Flip", Flip),
            ("X", Crop?.X), ("Y", Crop?.Y), ("Width", Crop?.Width), ("Height", Crop?.Height),
            ("Grayscale", Grayscale ? true : null), ("Background", Background?.Name)));
    }

    /// <summary>A fax's pixels are not square, and rotating them as if they were would slant its print.</summary>
    internal static double PixelAspectOf(RasterImage image)
    {
        (double across, double down) = image.Metadata.Dpi is { } dpi ? image.Geometry.Measure(dpi.X, dpi.Y) : (1, 1);

        // Nearer to 1 it is the rounding of a resize, and beyond 4 a wrong tag.
        return across / down is (>= 0.25 and < 0.98) or (> 1.02 and <= 4) ? across / down : 1;
    }

    private RasterImage RotateAndFlip(RasterImage image, ParallelOptions? parallel)
    {
        int quarters = (int)Math.Round(Degrees / 90);
        QuarterTurn turn = QuarterTurns.Clockwise(quarters);
        QuarterTurn flip = Flip switch
        {
            FlipDirection.Horizontal => QuarterTurn.FlipHorizontal,
            FlipDirection.Vertical => QuarterTurn.FlipVertical,
            _ => QuarterTurn.None,
        };
        RasterImage turned = image.Turned(turn.Then(flip), parallel);

        // In a mirror, a rotation goes the other way.
        double rest = (Degrees - 90 * quarters) * (Flip is null ? 1 : -1);
        return rest == 0 ? turned : Tilt(turned, rest, parallel);
    }

    private RasterImage Tilt(RasterImage image, double degrees, ParallelOptions? parallel)
    {
        Color fill = Background ?? (image.HasAlpha ? Color.Transparent : Color.White);
        bool isOneBit = image.Metadata.Encoding?.BitDepth == 1 || image.Facts.IsBilevel;
        bool isFillBlackOrWhite = fill.ToArgb() == Color.White.ToArgb() || fill.ToArgb() == Color.Black.ToArgb();
        var rotation = new Rotation(degrees)
        {
            Fill = fill,
            IsBlackAndWhite = isOneBit && isFillBlackOrWhite && image.IsBlackAndWhite(),
            PixelAspect = PixelAspectOf(image),
        };
        Canvas canvas = rotation.Around(image);
        PixelLimit.Resized(image, canvas.Width, canvas.Height, null);
        return rotation.Apply(image, canvas, parallel);
    }

    private RasterImage Cut(RasterImage image, Rectangle part)
    {
        if (part.Width > image.Width - part.X || part.Height > image.Height - part.Y)
        {
            string crop = Invariant($"The crop of {part.Width}x{part.Height} pixels at X={part.X}, Y={part.Y}");
            string size = Invariant($"{image.Width}x{image.Height}{(Degrees == 0 ? "" : " after the rotation")}");
            throw new ImageException(ImageFault.SizeMismatch, $"{crop} reaches outside the picture, which is {size}.");
        }

        return image.Cut(part.X, part.Y, part.Width, part.Height);
    }

    private StepWords Words(bool isCropped, bool isGreyed)
    {
        string angle = Degrees <= 180 ? Invariant($"{Degrees:0.###}° clockwise") : Invariant($"{360 - Degrees:0.###}° anticlockwise");
        (bool IsDone, string Brief, string Full)[] parts =
        [
            (Degrees != 0, "rotated", $"rotated it {angle}"),
            (Flip is not null, "flipped", Flip == FlipDirection.Horizontal ? "flipped it left to right" : "flipped it top to bottom"),
            (isCropped, "cropped", Invariant($"cropped it to {Crop?.Width} × {Crop?.Height}")),
            (isGreyed, "made grey", "made it grey"),
        ];
        parts = Array.FindAll(parts, part => part.IsDone);
        if (parts.Length == 0)
        {
            return new StepWords("left as it was", $"The edit had nothing to change.");
        }

        string full = StepWords.List([.. parts.Select(part => part.Full)]);
        return new StepWords(StepWords.List([.. parts.Select(part => part.Brief)]), $"{char.ToUpperInvariant(full[0])}{full[1..]}.");
    }
}
