namespace ImageFilters.Codecs;

/// <summary>The bound on each block of metadata. It holds in reading and in writing, so that what is written can be read.</summary>
internal static class MetadataLimits
{
    /// <summary>A printer's profile, or XMP with a depth map, has a few megabytes. Parsed XMP takes some 17 times its length.</summary>
    public const int MaxBytes = 32 << 20;

    public const string Xmp = "XMP", Iptc = "IPTC", Profile = "colour profile";

    public static ImageMetadata Check(ImageMetadata metadata)
    {
        Check(metadata.Xmp?.Length ?? 0, Xmp);
        Check(metadata.Iptc?.Length ?? 0, Iptc);
        Check(metadata.IccProfile?.Length ?? 0, Profile);
        return metadata;
    }

    public static void Check(long bytes, string name)
    {
        if (bytes > MaxBytes)
        {
            throw Exceeded(name);
        }
    }

    public static ImageException Exceeded(string name) =>
        new(ImageFault.ImageTooLarge, $"Its {name} is too large: over the limit of {MaxBytes >> 20} MB.");
}
