using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>One view of a picture before and after, as small JPEGs of the same size.</summary>
internal sealed record Comparison(Size Size, ReadOnlyMemory<byte>? Before, ReadOnlyMemory<byte> After)
{
    private const int WholeWidth = 384, Side = 256;

    /// <summary>The crop is there to show grain, which a lower quality would wipe out or invent.</summary>
    private const int WholeQuality = 72, DetailQuality = 90;

    /// <summary>Room for Display P3, Adobe RGB and ProPhoto. A larger profile is mostly sRGB, which a browser assumes, and would outweigh the preview.</summary>
    private const int MaxProfileBytes = 2048;

    /// <summary>What shows through transparent pixels.</summary>
    public static byte[] Backdrop { get; } = [Color.Silver.R, Color.Silver.G, Color.Silver.B];

    public static Comparison OfWhole(LinedUp? original, RasterImage result)
    {
        double scale = Math.Min(1, Math.Min((double)WholeWidth / result.Width, (double)Side / result.Height));
        var size = new Size(Math.Max(1, (int)(scale * result.Width + 0.5)), Math.Max(1, (int)(scale * result.Height + 0.5)));
        return Of(original, new Rectangle(0, 0, result.Width, result.Height), result, size, WholeQuality);
    }

    /// <summary>A part of the result at 100%, and the same part of the original at the result's scale.</summary>
    public static Comparison OfWindow(LinedUp? original, RasterImage result, Rectangle window) =>
        Of(original, window, result.Crop(window.X, window.Y, window.Width, window.Height), window.Size, DetailQuality);

    private static Comparison Of(LinedUp? original, Rectangle window, RasterImage result, Size size, int quality)
    {
        ReadOnlyMemory<byte> after = Encode(Resized(result, size), quality);
        return original is null
            ? new Comparison(size, null, after)
            : new Comparison(size, Encode(Cut(original.Image, original.Locate(window), size), quality), after);
    }

    /// <summary>A part need not start on a pixel, so the pixels that it touches are resized, and then moved by the fraction.</summary>
    public static RasterImage Cut(RasterImage image, RectangleF part, Size size)
    {
        var touched = Rectangle.FromLTRB(
            Math.Min((int)part.Left, image.Width - 1),
            Math.Min((int)part.Top, image.Height - 1),
            Math.Min((int)Math.Ceiling(part.Right), image.Width),
            Math.Min((int)Math.Ceiling(part.Bottom), image.Height));
        (float across, float down) = (size.Width / part.Width, size.Height / part.Height);
        RasterImage resized = Resized(
            touched.Size == new Size(image.Width, image.Height) ? image : image.Crop(touched.X, touched.Y, touched.Width, touched.Height),
            new Size(Math.Max(size.Width, Round(across * touched.Width)), Math.Max(size.Height, Round(down * touched.Height))));
        Affine toPart = Affine.Scaling((double)touched.Width / resized.Width, (double)touched.Height / resized.Height)
            .Then(Affine.Shift(touched.X - part.X, touched.Y - part.Y))
            .Then(Affine.Scaling(across, down));
        return part == touched ? resized : WarpKernel.Apply(resized, toPart, size, Color.Silver, isBlackAndWhite: false, parallel: null);

        static int Round(float value) => (int)(value + 0.5f);
    }

    public static RasterImage Resized(RasterImage image, Size size) => size == new Size(image.Width, image.Height)
        ? image
        : StandardResizer.Resize(image, image.Layout with { Width = size.Width, Height = size.Height }, size.Width < image.Width ? "Bilinear" : "Bicubic");

    /// <summary>A page gets passed around, so nothing of the metadata goes in but the colour profile.</summary>
    private static ReadOnlyMemory<byte> Encode(RasterImage image, int quality)
    {
        var metadata = new ImageMetadata
        {
            IccProfile = image.Metadata.IccProfile is { Length: <= MaxProfileBytes } profile ? profile : null,
            Encoding = new SourceEncoding("", HasQuarterChroma: true),
        };
        var request = new WriteRequest { Quality = quality, Background = Color.Silver };
        return ImageWriter.Encode(ImageFormat.Jpeg, [image.WithMetadata(metadata)], request).ToArray();
    }
}
