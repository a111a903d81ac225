namespace ImageFilters.Codecs;

/// <summary>
/// A format whose container is read and written here. The companion module gets coded pixels alone, and never the file's path.
/// </summary>
internal abstract class CompanionFormat : ImageFormat
{
    protected const FormatAbilities Writable = FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.Alpha
        | FormatAbilities.ExifAndXmp | FormatAbilities.Quality | FormatAbilities.LosslessToo;

    /// <summary>ImageMagick's name for it.</summary>
    protected abstract string Coder { get; }

    protected MoreFormatsCompanion Codecs => MoreFormatsCompanion.Require($"A picture in {Name}");

    public override void CheckInstalled() => _ = Codecs;

    public override bool IsLosslessAt(int quality) => quality == 100;

    /// <summary>EXIF as both containers hold it: after a count of bytes to skip. They keep the DPI nowhere else.</summary>
    protected static byte[]? ExifBoxOf(ImageMetadata metadata) =>
        ExifBlock.WithDpi(metadata.Exif, metadata.Dpi) is { } exif ? [0, 0, 0, 0, .. exif] : null;

    /// <summary>A file without EXIF and XMP, which ImageMagick would rewrite and cut up.</summary>
    protected byte[] EncodePixels(RasterImage image, byte[]? profile, int? quality, CancellationToken cancellation)
    {
        MoreFormatsCompanion codecs = Codecs;
        quality ??= DefaultQuality(image);
        var picture = (image.Width, image.Height, image.Channels, image.Samples, profile);
        return Companion.Await(() => codecs.Encode(Coder, picture, quality, LossyDefaults.HasQuarterChroma(image)), cancellation);
    }

    /// <summary>The pixels, with the profile that the decoder gives them.</summary>
    protected RasterImage DecodePixels(byte[] file, long mostPixels, CancellationToken cancellation)
    {
        MoreFormatsCompanion codecs = Codecs;
        (int width, int height, int channels, byte[] samples, byte[]? profile) =
            Companion.Await(() => codecs.Decode(Coder, file, mostPixels), cancellation);
        return new RasterImage(new PixelLayout(width, height, channels, 8), samples, new ImageMetadata { IccProfile = profile });
    }
}
