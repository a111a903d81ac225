using System.IO.Hashing;

namespace ImageFilters.Codecs;

/// <summary>What PDF/A has rules for in a picture.</summary>
internal sealed record PictureKind(int Components, int Bits, byte[]? Profile, bool HasXmp);

/// <summary>Puts pictures into the output, and each colour profile once.</summary>
internal sealed class PictureWriter(PdfOutput output, WriteRequest request)
{
    private readonly Dictionary<UInt128, (OutputReference Reference, byte[] Bytes)> profiles = [];

    public HashSet<PictureKind> Kinds { get; } = [];

    /// <param name="coding">Its data.</param>
    /// <param name="tag">The number by which the picture that it replaces has found its tag.</param>
    public PageLayer Write(PictureCoding coding, NumberToken? tag = null)
    {
        (RasterImage image, bool isJpeg) = (coding.Image, coding.Filter == PdfFilter.Jpeg);
        (int width, int height) = coding.IsAsStored
            ? (image.Geometry.StoredWidth, image.Geometry.StoredHeight)
            : (image.Width, image.Height);
        (IToken colours, byte[]? profile) = ColourSpace(image.Metadata.IccProfile, coding.Components);
        byte[]? xmp = isJpeg ? null : image.Metadata.Xmp;
        DictionaryToken entries = Tokens.Dictionary(
            ("Type", Tokens.Name("XObject")),
            ("Subtype", Tokens.Name("Image")),
            ("Width", Tokens.Number(width)),
            ("Height", Tokens.Number(height)),
            ("ColorSpace", colours),
            ("BitsPerComponent", Tokens.Number(coding.Bits)),
            ("Filter", Tokens.Name(coding.Filter)),
            ("DecodeParms", coding.Parameters),
            ("StructParent", tag),
            ("Metadata", xmp is null ? null : output.Add(PdfClaims.XmpEntries, xmp)));

        // A TIFF always has tags, so only those that a reader would miss count.
        if (!isJpeg && image.Metadata.Exif is not null && image.Info is not { DateTaken: null, Camera: null, Latitude: null })
        {
            request.Dropped.Add("EXIF");
        }

        Kinds.Add(new PictureKind(coding.Components, coding.Bits, profile, xmp is not null));
        OutputReference reference = output.Add(entries, coding.Data);
        return coding.IsAsStored
            ? PageLayer.AsStored(reference, image.Geometry)
            : new PageLayer(reference, PdfMatrix.ToUnitSquare(width, height).Inverse);
    }

    private (IToken Space, byte[]? Profile) ColourSpace(byte[]? profile, int components)
    {
        if (profile is null || IccProfile.ColourSpace(profile) != (components == 1 ? IccProfile.Grey : IccProfile.Rgb))
        {
            return (Tokens.Name(components == 1 ? "DeviceGray" : "DeviceRGB"), null);
        }

        UInt128 hash = XxHash128.HashToUInt128(profile);
        if (!profiles.TryGetValue(hash, out (OutputReference Reference, byte[] Bytes) written))
        {
            DictionaryToken entries = Tokens.Dictionary(("N", Tokens.Number(components)), ("Filter", Tokens.Name(PdfFilter.Flate)));
            profiles[hash] = written = (output.Add(entries, Zlib.Compress(profile)), profile);
        }

        return (Tokens.Array(Tokens.Name("ICCBased"), written.Reference), written.Bytes);
    }
}
