namespace ImageFilters.Codecs;

/// <summary>
/// A picture that has been made grey has no use for an RGB profile, but its levels still mean what that profile's tone curve says.
/// </summary>
internal static class GreyProfile
{
    /// <summary>Gives a grey picture a grey profile for its RGB one, or none where its tones are about sRGB's.</summary>
    public static RasterImage Fit(RasterImage image)
    {
        ImageMetadata metadata = image.Metadata;
        byte[]? profile = metadata.ImpliedProfile ?? metadata.IccProfile;
        if (image.Layout.Colours != 1 || profile is null || IccProfile.ColourSpace(profile) != IccProfile.Rgb)
        {
            return image;
        }

        // Viewers ignore the RGB profile of a file that is grey already.
        double? gamma = metadata.Encoding?.Colours == 1 ? null : GammaOf(profile);
        NamedColours? tones = gamma is { } power and not (> 2.1 and < 2.3) ? new(NamedColours.SrgbPrimaries, [power]) : null;
        return image.WithMetadata(metadata with
        {
            IccProfile = tones?.ToProfile(grey: true),
            ImpliedProfile = null,
            NativeBlocks = [.. metadata.NativeBlocks.Where(block => !block.DefinesColour || metadata.ImpliedProfile is null)],
        });
    }

    /// <summary>The power that gives the same middle grey. Null for a profile that has no curve, or is damaged.</summary>
    private static double? GammaOf(byte[] profile)
    {
        try
        {
            var tags = new IccTags(profile);
            return tags.Has("gTRC") ? Math.Log(tags.Curve("gTRC")(0.5), 0.5) : null;
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return null;
        }
    }
}
