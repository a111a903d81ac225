namespace ImageFilters.Codecs;

/// <summary>
/// Finds the best file that fits a number of bytes, metadata included. It is never better than the file without that cap.
/// </summary>
internal static class QualitySearch
{
    public static FilePieces Encode(ImageFormat format, RasterImage image, WriteRequest request)
    {
        long most = request.MaxBytes ?? long.MaxValue;
        bool hasQuality = format.Can(FormatAbilities.Quality);
        int? uncapped = request.Quality ?? format.DefaultQuality(image);
        if (!hasQuality || uncapped is null)
        {
            FilePieces exact = format.Encode(image, null, request);
            if (exact.Length <= most || !hasQuality)
            {
                return exact.Length <= most ? exact : throw TooManyBytes(format, exact.Length, request);
            }
        }

        // A binary search, which tries the highest first, since for a small picture that often fits.
        (int fits, int fails) = (0, (uncapped ?? QualityOfSource(image)) + 1);
        FilePieces best = new(), file = new();
        for (int quality = fails - 1; quality > fits; quality = (fits + fails) / 2)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            file = format.Encode(image, quality, request);
            if (file.Length <= most)
            {
                (fits, best) = (quality, file);
            }
            else
            {
                fails = quality;
            }
        }

        ImageMetadata kept = image.Metadata;
        byte[]?[] blocks = [kept.Exif, kept.Xmp, kept.Iptc, kept.PhotoshopResources, .. kept.NativeBlocks.Select(block => block.Bytes)];
        (request.ChosenQuality, request.MetadataBytes) = (fits, blocks.Sum(block => block?.LongLength ?? 0));
        return fits > 0 ? best : throw TooManyBytes(format, file.Length, request);
    }

    public static ImageException TooManyBytes(ImageFormat format, long bytes, WriteRequest request)
    {
        bool hasQuality = format.Can(FormatAbilities.Quality);
        string way = hasQuality ? "Even at quality 1" : $"As {format.Name}";
        string size = $"{way} it takes {bytes} bytes or more, over the {request.MaxBytes} of -MaxBytes.";
        string advice = request.MetadataAdvice is { } strip
            ? $"{strip} Shrink it first with Set-ImageSize if that is not enough."
            : $"Shrink it first with Set-ImageSize{(hasQuality ? "" : ", or choose -Format Jpeg or Webp")}.";
        return new ImageException(ImageFault.MaxBytesExceeded, $"{size} {advice}");
    }

    private static int QualityOfSource(RasterImage image) =>
        LossyDefaults.IsLossy(image) ? image.Metadata.Encoding?.JpegQuality ?? LossyDefaults.Quality(image) : 100;
}
