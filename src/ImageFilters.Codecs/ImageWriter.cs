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
        CheckSize(source, format);

        // Only a document keeps the annotations that hide a part of a page.
        source = format.Can(FormatAbilities.Document) ? source : source.Origin?.Document?.Covered(source, request.Cancellation) ?? source;
        RasterImage image = KeepsStoredOrientation(source, format, request) ? Turning.Back(source) : source;
        image = FitPixels(FitBrightness(image, format, request), format, request);
        image = image.WithMetadata(MetadataLimits.Check(new MetadataFitter(image, format, request).Fit()));
        CheckProfile(image.Metadata.IccProfile, format);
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
        catch (Exception error) when (IsRefusal(error) && !Faults.IsOurBug(error))
        {
            string message = $"It cannot be stored as {format.Name}: {Faults.CauseOf(error)}.";
            throw new ImageException(ImageFault.UnsupportedFeature, message, error);
        }
    }

    private static bool IsRefusal(Exception error) =>
        error is ArgumentException or InvalidDataException or InvalidOperationException or NotSupportedException or OverflowException;

    private static void CheckSize(RasterImage image, ImageFormat format)
    {
        string? limit = Math.Max(image.Width, image.Height) > format.MaxSide ? $"holds at most {format.MaxSide} pixels a side"
            : image.Layout.Pixels > format.MaxPixels ? $"is read here up to {format.MaxPixels / 1_000_000} megapixels"
            : null;
        if (limit is not null)
        {
            string message = $"{image.Width}x{image.Height} is too large for {format.Name}, which {limit}.";
            throw new ImageException(ImageFault.ImageTooLarge, message);
        }
    }

    private static void CheckProfile(byte[]? profile, ImageFormat format)
    {
        if (profile?.Length > format.MaxProfileBytes)
        {
            string message = $"Its colour profile of {profile.Length} bytes is too large for {format.Name}, "
                + $"which takes {format.MaxProfileBytes}. Add -ColorSpace Srgb, or choose -Format Png or Tiff.";
            throw new ImageException(ImageFault.ImageTooLarge, message);
        }
    }

    /// <summary>Without the chunk that says that they are HDR, a PNG's samples would look flat and grey.</summary>
    private static RasterImage FitBrightness(RasterImage image, ImageFormat format, WriteRequest request)
    {
        bool losesSignal = format != ImageFormat.Png && HdrSignal.FromProfile(image.Metadata.IccProfile) is null;
        if (!losesSignal || HdrSignal.Of(image.Metadata) is null)
        {
            return image;
        }

        RasterImage mapped = SrgbConversion.Apply(image, new ParallelOptions { CancellationToken = request.Cancellation });
        EncodingSteps.Note(request, mapped.History.GetSteps()[^1]);
        return mapped;
    }

    /// <summary>
    /// A gain map or a thermal record lies as the picture was stored. Written that way again, with its
    /// orientation tag, the picture keeps it.
    /// </summary>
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
