namespace ImageFilters.Codecs;

/// <summary>A format whose container is read here, and whose pixels are the companion module's work. It is given bytes and a coder, never a path.</summary>
internal abstract class CompanionFormat : ImageFormat
{
    protected const FormatAbilities Writable =
        FormatAbilities.Write | FormatAbilities.Alpha | FormatAbilities.ExifAndXmp | FormatAbilities.Quality | FormatAbilities.LosslessToo;

    /// <summary>ImageMagick's name for it.</summary>
    protected abstract string Coder { get; }

    protected Companion Codecs => Companion.Require($"A picture in {Name}");

    public override void CheckInstalled() => _ = Codecs;

    public override ReadOnlyMemory<byte> Encode(RasterImage image, int? quality, WriteRequest request)
    {
        Companion codecs = Codecs;
        ImageMetadata metadata = image.Metadata;
        quality ??= LossyDefaults.IsLossy(image) ? LossyDefaults.Quality(image) : null;
        var picture = (image.Width, image.Height, image.Channels, image.Samples, metadata.IccProfile);
        byte[]? exif = ExifBlock.WithDpi(metadata.Exif, metadata.Dpi);
        return Companion.Await(() => codecs.Encode(Coder, picture, quality, LossyDefaults.HasQuarterChroma(image), exif, metadata.Xmp), request.Cancellation);
    }

    /// <summary>The pixels, and the profile that the decoder gives them. They are no more than the header that was held to the limit has claimed.</summary>
    protected (PixelLayout Layout, byte[] Samples, byte[]? Profile) Decode(byte[] file, long mostPixels, CancellationToken cancellation)
    {
        Companion codecs = Codecs;
        (int width, int height, int channels, byte[] samples, byte[]? profile) = Companion.Await(() => codecs.Decode(Coder, file, mostPixels), cancellation);
        return (new PixelLayout(width, height, channels, 8), samples, profile);
    }

    /// <summary>In both containers, a count of bytes to skip comes before the TIFF header. Some writers leave the count out, or the prefix in.</summary>
    protected static byte[]? ExifOf(ReadOnlySpan<byte> item)
    {
        long start = item.Length < 4 || TiffStructure.Recognises(item) ? 0 : 4 + (long)ReadUInt32BigEndian(item);
        return item.IsEmpty ? null : ExifBlock.WithoutPrefix(item[(start < item.Length ? (int)start : 0)..].ToArray());
    }
}
