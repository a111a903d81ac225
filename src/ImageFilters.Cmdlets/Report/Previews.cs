using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>A small file that a browser can show.</summary>
internal sealed record Preview(string MediaType, byte[] Bytes)
{
    public string DataUrlStart => $"data:{MediaType};base64,";

    public string DataUrl => DataUrlStart + Convert.ToBase64String(Bytes);
}

/// <summary>Cuts, shrinks and encodes pictures for a page.</summary>
internal static class Previews
{
    /// <summary>What is shown at 100% is there to show grain, which a lower quality would wipe out or invent.</summary>
    public const int ReducedQuality = 65, DetailQuality = 90;

    /// <summary>Room for Display P3, Adobe RGB and ProPhoto. A larger profile is mostly sRGB, which a browser assumes.</summary>
    private const int MaxProfileBytes = 2048;

    /// <summary>What shows through transparent pixels.</summary>
    public static Color Backdrop => Color.Silver;

    /// <summary>
    /// The picture as a reader of its file sees it, with what a PDF's annotations cover painted over.
    /// A page gets passed around, so nothing of the metadata stays but the colour profile.
    /// </summary>
    public static RasterImage Bare(RasterImage image, CancellationToken cancellation)
    {
        RasterImage covered = image.Origin?.Document?.Covered(image, cancellation) ?? image;
        var metadata = new ImageMetadata
        {
            IccProfile = covered.Metadata.IccProfile is { Length: <= MaxProfileBytes } profile ? profile : null,
            Encoding = new SourceEncoding("", HasQuarterChroma: true),
        };
        return new RasterImage(covered.Layout, covered.Samples, metadata);
    }

    public static Rectangle AreaOf(RasterImage image) => new(0, 0, image.Width, image.Height);

    public static RasterImage Cut(RasterImage image, Rectangle area) =>
        area == AreaOf(image) ? image : image.Cut(area.X, area.Y, area.Width, area.Height);

    public static RasterImage Resized(RasterImage image, Size size)
    {
        PixelLayout layout = image.Layout with { Width = size.Width, Height = size.Height };
        return layout == image.Layout ? image : StandardResizer.Resize(image, layout, size.Width < image.Width ? "Bilinear" : "Bicubic");
    }

    /// <summary>Shrinks a picture whose longer side is over the given one.</summary>
    public static RasterImage Within(RasterImage image, int side)
    {
        double scale = Math.Min(1, (double)side / Math.Max(image.Width, image.Height));
        return Resized(image, new Size(Scaled(image.Width), Scaled(image.Height)));

        int Scaled(int length) => Math.Max(1, (int)(scale * length + 0.5));
    }

    /// <summary>A black-and-white page is far smaller as a PNG, and exact.</summary>
    public static Preview Encode(RasterImage image, int quality) => image.IsBlackAndWhite()
        ? AsPng(image)
        : Write(ImageFormat.Jpeg, "image/jpeg", image, new WriteRequest { Quality = quality, Background = Backdrop });

    /// <summary>White on black, scaled to its peak. The square root shows the faint parts of a path.</summary>
    public static Preview Draw(BlurKernel kernel)
    {
        float[] weights = kernel.Weights.ToArray();
        float peak = weights.Max();
        byte[] levels = Array.ConvertAll(weights, weight => (byte)(255 * MathF.Sqrt(weight / peak) + 0.5f));
        return AsPng(RasterImage.FromSamples(kernel.Side, kernel.Side, 1, levels));
    }

    private static Preview AsPng(RasterImage image) => Write(ImageFormat.Png, "image/png", image, new WriteRequest());

    private static Preview Write(ImageFormat format, string mediaType, RasterImage image, WriteRequest request) =>
        new(mediaType, ImageWriter.Encode(format, [image], request).ToArray());
}
