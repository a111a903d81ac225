namespace ImageFilters.Codecs;

/// <summary>Pictures to bytes: fits pixels and metadata to what the format can hold, and says what it could not.</summary>
internal static class ImageWriter
{
    /// <summary>Only a format with <see cref="FormatAbilities.Pages"/> takes more than one.</summary>
    public static FilePieces Encode(ImageFormat format, IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        if (format.Can(FormatAbilities.Pages))
        {
            using var file = new MemoryStream();
            PageWriter writer = format.BeginPages(file, request);
            pages.ToList().ForEach(writer.Add);
            writer.Finish();
            return new FilePieces(file.GetBuffer().AsMemory(0, (int)file.Length));
        }

        return Translating(format, () =>
        {
            RasterImage image = Fit(pages.Single(), format, request);
            FilePieces file = request.MaxBytes is null
                ? format.Encode(image, request.Quality, request)
                : QualitySearch.Encode(format, image, request);
            int? used = request.MaxBytes is null ? request.Quality ?? format.DefaultQuality(image) : request.ChosenQuality;
            if (used is { } quality && !format.IsLosslessAt(quality))
            {
                EncodingSteps.NoteCompression(request, format, quality);
            }

            return file;
        });
    }

    /// <summary>The picture as the format will have it. What it lacks is noted in the request.</summary>
    public static RasterImage Fit(RasterImage source, ImageFormat format, WriteRequest request)
    {
        if (Math.Max(source.Width, source.Height) > format.MaxSide || source.Layout.Pixels > format.MaxPixels)
        {
            string limit = source.Layout.Pixels > format.MaxPixels && Math.Max(source.Width, source.Height) <= format.MaxSide
                ? $"is read here up to {format.MaxPixels / 1_000_000} megapixels"
                : $"holds at most {format.MaxSide} pixels a side";
            throw new ImageException(ImageFault.ImageTooLarge, $"{source.Width}x{source.Height} is too large for {format.Name}, which {limit}.");
        }

        RasterImage image = FitPixels(KeepsStoredOrientation(source, format, request) ? Turning.Back(source) : source, format, request);
        image = image.WithMetadata(new MetadataFitter(image, format, request).Fit());
        Losses.InWriting(source, image, request);
        EncodingSteps.NoteConversion(request, source, image);
        return image;
    }

    public static T Translating<T>(ImageFormat format, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException or InvalidOperationException or NotSupportedException or OverflowException)
        {
            throw new ImageException(ImageFault.UnsupportedFeature, $"It cannot be stored as {format.Name}: {error.Message.TrimEnd('.')}.", error);
        }
    }

    /// <summary>A gain map or a thermal record lies as the picture was stored. Written that way again, with its orientation tag, the picture keeps it.</summary>
    private static bool KeepsStoredOrientation(RasterImage image, ImageFormat format, WriteRequest request) =>
        image.Geometry is { IsTurned: true, IsCropped: false, IsScaled: false }
        && image.Metadata.Encoding?.Format == format.Name
        && !request.StripMetadata
        && image.Metadata.NativeBlocks.Any(block => block is { IsContent: true, IsTiedToGeometry: true });

    private static RasterImage FitPixels(RasterImage image, ImageFormat format, WriteRequest request)
    {
        (byte red, byte green, byte blue) = (request.Background.R, request.Background.G, request.Background.B);
        bool flatten = image.HasAlpha && !format.Can(FormatAbilities.Alpha);
        bool grey = image.Layout.Colours == 1 && format.Can(FormatAbilities.Grey) && (!flatten || (red == green && green == blue));
        PixelLayout layout = image.Layout with
        {
            Channels = (grey ? 1 : 3) + (image.HasAlpha && !flatten ? 1 : 0),
            BitDepth = format.Can(FormatAbilities.SixteenBits) ? image.BitDepth : 8,
        };
        return SampleConverter.Convert(image, layout, [red, green, blue], request.Cancellation);
    }
}
