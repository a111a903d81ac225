using System.IO.Hashing;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>A picture that the output holds, or will copy from a source.</summary>
/// <param name="Reference">To it.</param>
/// <param name="ToPixels">From the unit square that it is drawn in to the pixels of the page as the pipeline gave it.</param>
internal sealed record WrittenPicture(IToken Reference, Affine ToPixels)
{
    /// <summary>For data that holds the picture as its file stored it.</summary>
    public static WrittenPicture AsStored(IToken reference, ImageGeometry geometry) =>
        new(reference, PdfMatrix.ToUnitSquare(geometry.StoredWidth, geometry.StoredHeight).Inverse.Then(geometry.Map));

    /// <summary>The operators that draw it, given where the pixels lie on the page.</summary>
    public string Draw(string name, Affine pixelsToPage) => $"q {PdfText.Transform(ToPixels.Then(pixelsToPage))} /{name} Do Q\n";
}

/// <summary>What PDF/A has rules for in a picture.</summary>
internal sealed record PictureKind(int Components, int Bits, byte[]? Profile, bool HasXmp);

/// <summary>Puts pictures into the output, and each colour profile once.</summary>
internal sealed class PictureWriter(PdfOutput output, WriteRequest request)
{
    private readonly Dictionary<UInt128, (OutputReference Reference, byte[] Bytes)> profiles = [];

    public HashSet<PictureKind> Kinds { get; } = [];

    public WrittenPicture Write(PictureCoding coding)
    {
        (RasterImage image, bool isJpeg) = (coding.Image, coding.Filter == PdfFilter.Jpeg);
        (int width, int height) = coding.IsAsStored ? (image.Geometry.StoredWidth, image.Geometry.StoredHeight) : (image.Width, image.Height);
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
            ("Metadata", xmp is null ? null : output.Add(PdfClaims.XmpEntries, xmp)));

        // A TIFF always has tags, so only those that a reader would miss count.
        if (!isJpeg && image.Metadata.Exif is not null && image.Info is not { DateTaken: null, Camera: null, Latitude: null })
        {
            request.Dropped.Add("EXIF");
        }

        Kinds.Add(new PictureKind(coding.Components, coding.Bits, profile, xmp is not null));
        OutputReference reference = output.Add(entries, coding.Data.Span);
        return coding.IsAsStored
            ? WrittenPicture.AsStored(reference, image.Geometry)
            : new WrittenPicture(reference, PdfMatrix.ToUnitSquare(width, height).Inverse);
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
