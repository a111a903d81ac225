namespace ImageFilters.Codecs;

/// <summary>
/// The one place that finds what a file had and its result lacks. A format lists all that a file holds, and says nothing of warnings:
/// the losses are the difference between that list and the decoded picture, and between the picture and what is written.
/// </summary>
internal static class Losses
{
    public static Loss ContentCredentials { get; } = new("its content credentials, which are signed for the original bytes");

    public static IEnumerable<string> Warnings(ImageMetadata metadata) =>
        metadata.Losses.Where(loss => !loss.IsExpected).Select(loss => $"It is read without {loss.What}.");

    public static Loss OfFields(IEnumerable<TiffField> fields)
    {
        string numbers = string.Join(", ", fields.Distinct().Take(10).Select(field => (int)field));
        return new Loss($"tags that are damaged or point at data of their own ({numbers})");
    }

    public static Loss OfColours(bool isHdr) => new(
        isHdr ? "its HDR signal, without which it looks flat" : "the definition of its colours, which is of a kind that is not known",
        IsContent: true);

    /// <summary>A decoded picture's metadata, with all that decoding has cost.</summary>
    public static ImageMetadata InReading(RasterImage image, ExifBlock? exif)
    {
        ImageMetadata metadata = image.Metadata;
        SourceEncoding stored = metadata.Encoding ?? new SourceEncoding("");
        List<Loss> losses = [.. metadata.Losses];
        if (stored.ExtraChannels > 0)
        {
            losses.Add(new Loss("extra channels, which are not marked as transparency", IsContent: true));
        }

        if (stored.HasAlpha && !image.HasAlpha)
        {
            losses.Add(new Loss("its transparency", IsContent: true));
        }

        if (stored.BitDepth > image.BitDepth)
        {
            losses.Add(new Loss($"the precision of its {stored.BitDepth} bits, which become {image.BitDepth}", IsContent: true));
        }

        if (stored.Colours == 4)
        {
            losses.Add(new Loss("the CMYK channels", IsContent: true) { IsExpected = true });
        }

        if (IccProfile.ColourSpace(metadata.IccProfile) == IccProfile.Cmyk)
        {
            string remedy = MoreFormatsCompanion.IfInstalled() is null
                ? $". With the module {MoreFormatsCompanion.ModuleName} installed, it is used"
                : "";
            string what = $"its CMYK colour profile, without which its colours may be off{remedy}";
            losses.Add(new Loss(what) { IsExpected = metadata.IsProfileApplied });
            metadata = metadata with { IccProfile = null };
        }

        if (metadata.IsProfileApplied)
        {
            // The pixels are sRGB now, whatever EXIF says of them.
            bool isContradicted = NamedColours.FromExif(exif) is { IsSrgb: false };
            metadata = (isContradicted ? ColourTags.SetToSrgb(metadata) : metadata) with { IccProfile = null };
        }

        if (metadata.Exif is not null && exif is null)
        {
            losses.Add(new Loss("damaged EXIF") { IsExpected = metadata.Exif.Length <= 14 });
            metadata = metadata with { Exif = null };
        }

        if (exif?.Lost.Count > 0)
        {
            losses.Add(OfFields(exif.Lost));
        }

        return metadata with { Losses = losses };
    }

    /// <summary>Notes in the request what <paramref name="written"/> lacks of <paramref name="source"/>.</summary>
    public static void InWriting(RasterImage source, RasterImage written, WriteRequest request)
    {
        (ImageMetadata had, ImageMetadata has) = (source.Metadata, written.Metadata);
        List<Loss> losses = [.. had.Losses.Select(loss => loss with { IsExpected = true })];
        bool isStripped = request.StripMetadata || request.RemoveLocation;
        bool hasImpliedProfile = has.IccProfile is not null && has.IccProfile == had.ImpliedProfile;
        foreach (NativeBlock block in had.NativeBlocks.Except(has.NativeBlocks))
        {
            bool isExpected = block.DefinesColour ? hasImpliedProfile : isStripped && !block.IsContent;
            losses.AddRange(block.Description is { } name ? [new Loss(name, block.IsContent) { IsExpected = isExpected }] : []);
        }

        byte[]? profile = had.IccProfile ?? (had.NativeBlocks.Any(block => block.DefinesColour) ? null : had.ImpliedProfile);
        Compare(profile, has.IccProfile, ProfileName(profile), isExpected: false);
        ImageMetadata wanted = request.RemoveLocation ? Location.RemoveFrom(had) : had;
        Compare(wanted.Exif, has.Exif, "EXIF", request.StripMetadata);
        Compare(had.Xmp, has.Xmp, "XMP", request.StripMetadata || ResultMark.IsAllOf(had.Xmp));
        Compare(wanted.Iptc, has.Iptc, "IPTC", request.StripMetadata);
        Compare(had.PhotoshopResources, has.PhotoshopResources, "Photoshop's resources", request.StripMetadata);
        if (HoldsPicture(had.Xmp) && !HoldsPicture(has.Xmp))
        {
            losses.Add(new Loss("the depth map or second picture in its XMP", IsContent: true));
        }

        if (LosesTransparency(source, written))
        {
            losses.Add(new Loss("the transparency", IsContent: true));
        }

        request.Dropped.AddRange(losses.Where(loss => !loss.IsExpected).Select(loss => loss.What).Except(request.Dropped).ToList());
        request.LostContent.AddRange(losses.Where(loss => loss.IsContent).Select(loss => loss.What).Except(request.LostContent).ToList());

        void Compare(byte[]? before, byte[]? after, string name, bool isExpected)
        {
            if (before is not null && after is null && !isExpected)
            {
                losses.Add(new Loss(name));
            }
        }
    }

    public static bool LosesTransparency(RasterImage source, RasterImage written) =>
        source.HasAlpha && !written.HasAlpha && !IsOpaque(source);

    private static string ProfileName(byte[]? profile) => IccProfile.ColourSpace(profile) switch
    {
        IccProfile.Grey => "the grey colour profile",
        IccProfile.Rgb => "the RGB colour profile",
        _ => "the colour profile",
    };

    private static bool HoldsPicture(byte[]? xmp) =>
        XmpDocument.ParseIfMentions(xmp, XmpGeometry.EmbeddedPictures)?.RemoveNamespaces(XmpGeometry.EmbeddedPictures) == true;

    private static bool IsOpaque(RasterImage image)
    {
        int at = image.Channels - 1, end = (int)image.Layout.Pixels * image.Channels;
        while (at < end && image.SampleAt(at) == image.Layout.MaxSample)
        {
            at += image.Channels;
        }

        return at >= end;
    }
}
