namespace ImageFilters.Codecs;

/// <summary>Converts a picture from the colour space that its file gives it to sRGB, with all that its metadata says of that.</summary>
internal static class SrgbConversion
{
    /// <summary>
    /// A picture that is sRGB already, or says nothing of its colours, keeps its pixels and its compressed data.
    /// HDR is tone-mapped. One whose colours cannot be converted is an <see cref="ImageException"/>.
    /// </summary>
    public static RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        ImageMetadata metadata = image.Metadata;
        if (HdrSignal.Of(metadata) is { } hdr)
        {
            byte[] mapped = [.. image.Samples];
            hdr.ToneMap(mapped, image.Layout, parallel?.CancellationToken ?? default);
            return InSrgb(image.WithMetadata(metadata with { Losses = [.. metadata.Losses, HdrSignal.Loss] }), mapped, hdr.Name);
        }

        byte[]? exifProfile = NamedColours.FromExif(ExifBlock.Parse(metadata.Exif))?.ToProfile(image.Layout.Colours == 1);
        if ((metadata.ImpliedProfile ?? metadata.IccProfile ?? exifProfile) is not { } profile)
        {
            const string Unknown = "Its colour space is unknown, so it cannot be converted to sRGB.";
            return HasUnknownColours(image) ? throw new ImageException(ImageFault.UnsupportedFeature, Unknown) : image;
        }

        if (ConvertSamples(image, profile, parallel) is not { } samples)
        {
            // The profile overrides EXIF, which would mislead a program that reads only that.
            return exifProfile is null ? image : image.WithMetadata(ColourTags.SetToSrgb(metadata));
        }

        return InSrgb(image, samples, IccProfile.Name(profile) ?? "an unnamed profile");
    }

    private static RasterImage InSrgb(RasterImage image, byte[] samples, string from)
    {
        var words = new StepWords("converted to sRGB", $"Converted its colours from {from} to sRGB.");
        return image.WithRetoned(image.Layout, samples)
            .WithMetadata(ColourTags.SetToSrgb(image.Metadata) with
            {
                IccProfile = image.Layout.Colours == 1 ? null : MatrixProfile.SrgbProfile,
                ImpliedProfile = null,
                NativeBlocks = [.. image.Metadata.NativeBlocks.Where(block => !block.DefinesColour)],
            })
            .After(new ImageStep("Export-Image", words, ("ColorSpace", "Srgb"), ("From", from)));
    }

    /// <summary>A block that defines colours has a description only where they are not sRGB's.</summary>
    private static bool HasUnknownColours(RasterImage image) =>
        image.Metadata.Losses.Any(loss => loss == Losses.OfColours(isHdr: true) || loss == Losses.OfColours(isHdr: false))
        || (image.Layout.Colours == 3 && image.Metadata.NativeBlocks.Any(block => block is { DefinesColour: true, Description: not null }));

    /// <summary>Null where the samples are sRGB as they are.</summary>
    private static byte[]? ConvertSamples(RasterImage image, byte[] profile, ParallelOptions? parallel)
    {
        try
        {
            var tags = new IccTags(profile);
            bool isGrey = image.Layout.Colours == 1, isForGrey = IccProfile.ColourSpace(profile) == IccProfile.Grey;
            bool describesPixels = isForGrey ? isGrey || image.IsNeutral() : IccProfile.ColourSpace(profile) == IccProfile.Rgb;
            if (!describesPixels)
            {
                // Viewers ignore such a profile, and show the samples as sRGB. They stay, and the profile goes.
                return image.Samples;
            }

            if (tags.HasTables && (!tags.Has(isForGrey ? "kTRC" : "rTRC") || TableProfile.CanConvert(image)))
            {
                return TableProfile.Convert(image, profile, parallel?.CancellationToken ?? default);
            }

            MatrixProfile matrix = isForGrey ? MatrixProfile.OfGrey(tags) : MatrixProfile.OfRgb(tags);
            return matrix.IsSrgb(onlyGreys: isGrey) ? null : matrix.Convert(image, parallel);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            string message = $"It cannot be converted to sRGB, since its colour profile is damaged: {Faults.CauseOf(error)}.";
            throw new ImageException(ImageFault.DamagedImage, message, error);
        }
    }
}
