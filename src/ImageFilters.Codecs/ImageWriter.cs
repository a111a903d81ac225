using System.Drawing;

namespace ImageFilters.Codecs;

/// <summary>The choices for writing one file, and the place for what could not be kept.</summary>
internal sealed record WriteRequest
{
    public const int DefaultQuality = 92;

    public int? Quality { get; init; }

    public Color Background { get; init; } = Color.White;

    public bool StripMetadata { get; init; }

    /// <summary>Marks the file as written over its own source, so that a resumed run can tell it from an original.</summary>
    public bool MarkInPlace { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Names of what the file had no place for.</summary>
    public List<string> Dropped { get; } = [];
}

/// <summary>Pictures to bytes: fits pixels and metadata to what the format can hold, and says what it could not.</summary>
internal static class ImageWriter
{
    public static ReadOnlyMemory<byte> Encode(ImageFormat format, IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        if (pages.FirstOrDefault(page => Math.Max(page.Width, page.Height) > format.MaxSide) is { } large)
        {
            throw new ImageException(ImageFault.ImageTooLarge, $"{large.Width}x{large.Height} is too large for {format.Name}, which holds at most {format.MaxSide} pixels a side.");
        }

        try
        {
            return format.Encode([.. pages.Select(page => FitMetadata(FitPixels(page, format, request), format, request))], request);
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException or InvalidOperationException or NotSupportedException or OverflowException)
        {
            throw new ImageException(ImageFault.UnsupportedFeature, $"It cannot be stored as {format.Name}: {error.Message}", error);
        }
    }

    private static RasterImage FitPixels(RasterImage image, ImageFormat format, WriteRequest request)
    {
        Color background = request.Background;
        bool flatten = image.HasAlpha && !format.Can(FormatAbilities.Alpha);
        bool grey = image.Layout.Colours == 1 && format.Can(FormatAbilities.Grey) && (!flatten || (background.R == background.G && background.G == background.B));
        PixelLayout layout = image.Layout with
        {
            Channels = (grey ? 1 : 3) + (image.HasAlpha && !flatten ? 1 : 0),
            BitDepth = format.Can(FormatAbilities.SixteenBits) ? image.BitDepth : 8,
        };
        return SampleConverter.Convert(image, layout, [background.R, background.G, background.B], request.Cancellation);
    }

    private static RasterImage FitMetadata(RasterImage image, ImageFormat format, WriteRequest request)
    {
        ImageMetadata metadata = request.StripMetadata ? image.Metadata.Stripped() : image.Metadata;
        bool native = metadata.Encoding?.Format == format.Name;
        if (!native)
        {
            request.Dropped.AddRange(metadata.NativeBlocks.Select(block => block.Description).OfType<string>());
        }

        // BMP stores grey as a palette of RGB colours.
        bool storedAsRgb = image.Layout.Colours == 3 || format is BmpFormat;
        bool profileFits = !storedAsRgb || IccProfile.ColourSpace(metadata.IccProfile) != IccProfile.Grey;
        byte[]? exif = Kept(metadata.Exif, format.Can(FormatAbilities.ExifAndXmp), "EXIF");
        byte[]? xmp = Kept(metadata.Xmp, format.Can(FormatAbilities.ExifAndXmp), "XMP");
        return image.WithMetadata(metadata with
        {
            IccProfile = Kept(metadata.IccProfile, profileFits, "the grey colour profile"),
            Exif = Kept(ExifBlock.Refresh(exif, image), exif is null || ExifBlock.IsReadable(exif), "damaged EXIF"),
            Xmp = XmpPacket.Refresh(xmp, image, request.MarkInPlace),
            Iptc = Kept(metadata.Iptc, format.Can(FormatAbilities.Iptc), "IPTC"),
            NativeBlocks = native ? metadata.NativeBlocks : [],
        });

        byte[]? Kept(byte[]? block, bool fits, string name)
        {
            if (block is not null && !fits)
            {
                request.Dropped.Add(name);
            }

            return fits ? block : null;
        }
    }
}
