namespace ImageFilters.Codecs;

/// <summary>The metadata that one file gets: what is still true of its picture, is wanted, and can be held by its format.</summary>
internal sealed class MetadataFitter(RasterImage image, ImageFormat format, WriteRequest request)
{
    /// <summary>A larger tag of a TIFF would crowd the rest out of a JPEG's one segment.</summary>
    private const int MostForeignTagBytes = 1 << 14;

    /// <summary>Namespaces that describe what follows the main picture in a file: gain maps, depth maps and videos.</summary>
    private static readonly string[] TrailerNamespaces =
    [
        "http://ns.google.com/photos/1.0/container/", "http://ns.google.com/photos/dd/1.0/",
        "http://ns.adobe.com/hdr-gain-map/", "http://ns.apple.com/HDRGainMap/",
    ];

    private readonly ImageMetadata source = request.RemoveLocation ? Location.RemoveFrom(image.Metadata) : image.Metadata;

    private bool IsSameFormat => source.Encoding?.Format == format.Name;

    private bool KeepsTags => !request.StripMetadata && format.Can(FormatAbilities.ExifAndXmp);

    public ImageMetadata Fit()
    {
        ExifBlock? sourceExif = ExifBlock.Parse(source.Exif), exif = KeepsTags ? sourceExif : null;
        XmpDocument? xmp = KeepsTags ? XmpDocument.Parse(source.Xmp) : null;
        NamedColours? exifColours = source.IccProfile is null ? NamedColours.FromExif(sourceExif) : null;
        IReadOnlyList<NativeBlock> own = IsSameFormat ? source.NativeBlocks : [];
        IEnumerable<NativeBlock> allowed = request.RemoveLocation ? format.WithoutLocation(own) : own;
        ImageMetadata wanted = source with
        {
            Iptc = !request.StripMetadata && format.Can(FormatAbilities.Iptc) ? source.Iptc : null,
            PhotoshopResources = !request.StripMetadata && format.Can(FormatAbilities.Photoshop) ? source.PhotoshopResources : null,
            NativeBlocks = [.. allowed.Where(block => block.DefinesColour || !request.StripMetadata)],
        };
        List<string> removed = [];
        ImageMetadata moved = MetadataGeometry.Apply(wanted, exif, xmp, image.Geometry, removed);
        if (HiddenPictures.WouldShowMoreThan(image))
        {
            moved = HiddenPictures.RemoveFrom(moved, exif, xmp);
        }

        if (exif is not null && source.Encoding?.Format == ImageFormat.Tiff.Name && !IsSameFormat)
        {
            RemoveTiffsOwnTags(exif.Main, removed);
        }

        request.Dropped.AddRange(removed.Except(request.Dropped).ToList());
        bool keepsColourTags = request.StripMetadata && exifColours is { IsSrgb: false } && format.Can(FormatAbilities.ExifAndXmp);
        return moved with
        {
            IccProfile = FitProfile(exifColours),
            Exif = (keepsColourTags && sourceExif is not null ? ColourTagsOf(sourceExif) : exif)?.ToBytes(),
            Xmp = FitXmp(xmp, moved.NativeBlocks.Any(block => block is { IsTrailer: true, IsContent: true })),
        };
    }

    /// <summary>Colours that the source names by its format's own means become a profile in any other.</summary>
    private byte[]? FitProfile(NamedColours? exifColours)
    {
        // BMP stores grey as a palette of RGB colours.
        bool isGrey = image.Layout.Colours == 1 && format is not BmpFormat;
        byte[]? profile = IsSameFormat && format is not CompanionFormat
            ? source.IccProfile
            : source.ImpliedProfile ?? source.IccProfile ?? exifColours?.ToProfile(isGrey);
        bool isAsItWas = IsSameFormat && (format is JpegFormat or TiffFormat or AvifFormat)
            && source.Encoding?.Colours == image.Layout.Colours;
        string? space = IccProfile.ColourSpace(profile);
        bool isForOtherPixels = space is "Lab " or "YCbr" or "XYZ " || space == (isGrey ? IccProfile.Rgb : IccProfile.Grey);
        return isForOtherPixels && !isAsItWas ? null : profile;
    }

    private static ExifBlock ColourTagsOf(ExifBlock exif)
    {
        TagTree main = Pick(exif.Main, TiffField.WhitePoint, TiffField.PrimaryChromaticities, TiffField.YCbCrCoefficients);
        TagTree details = main.Children[TiffField.ExifDirectory] = Pick(exif.Details, TiffField.ColourSpace, TiffField.Gamma);
        details.Children[TiffField.InteropDirectory] = Pick(exif.Details?.Below(TiffField.InteropDirectory), (TiffField)1, (TiffField)2);
        return new ExifBlock(main, exif.IsBigEndian);

        static TagTree Pick(TagTree? from, params TiffField[] fields)
        {
            var picked = new TagTree();
            Array.ForEach(fields, field => picked[field] = from?[field]);
            return picked;
        }
    }

    private static void RemoveTiffsOwnTags(TagTree tags, List<string> removed)
    {
        if (tags.Remove(GeoTiffGeometry.Fields))
        {
            removed.Add(GeoTiffGeometry.Name);
        }

        TiffField[] large = [.. tags.Tags.Where(tag => tag.Value.Length > MostForeignTagBytes).Select(tag => tag.Key)];
        removed.AddRange(large.Select(field => $"the TIFF tag {(int)field}"));
        tags.Remove([.. large, TiffField.PageNumber]);
    }

    private byte[]? FitXmp(XmpDocument? xmp, bool keepsTrailer)
    {
        bool mark = request.MarksResult && format.Can(FormatAbilities.ExifAndXmp);
        if (xmp is null && KeepsTags && source.Xmp is { } damaged)
        {
            return ResultMark.SetInDamaged(damaged, mark);
        }

        if (xmp is null && !mark)
        {
            return null;
        }

        xmp ??= XmpDocument.Empty();
        xmp.Remove(name => name is { LocalName: "Thumbnails", NamespaceName: "http://ns.adobe.com/xap/1.0/" });
        if (!keepsTrailer)
        {
            xmp.RemoveNamespaces(TrailerNamespaces);
            xmp.Remove(name => name.NamespaceName == "http://ns.google.com/photos/1.0/camera/"
                && (name.LocalName.StartsWith("MotionPhoto", StringComparison.Ordinal)
                    || name.LocalName.StartsWith("MicroVideo", StringComparison.Ordinal)));
        }

        ResultMark.Set(xmp, mark, request.IsBesideSource);
        return xmp.ToBytes();
    }
}
