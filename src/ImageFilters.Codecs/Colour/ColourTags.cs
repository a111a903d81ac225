using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>What EXIF and XMP say of a picture's colour space.</summary>
internal static class ColourTags
{
    private const TiffField InteropIndex = (TiffField)1;

    private static readonly XNamespace Photoshop = "http://ns.adobe.com/photoshop/1.0/", ExifEx = "http://cipa.jp/exif/1.0/";

    private static readonly XName[] XmpDefinitions =
    [
        XmpDocument.Tiff + "WhitePoint", XmpDocument.Tiff + "PrimaryChromaticities", XmpDocument.Tiff + "TransferFunction",
        XmpDocument.Exif + "Gamma", ExifEx + "Gamma",
    ];

    /// <summary>The tags that name a colour space now name sRGB, and those that spell one out are gone.</summary>
    public static ImageMetadata SetToSrgb(ImageMetadata metadata) =>
        metadata with { Exif = InExif(metadata.Exif), Xmp = InXmp(metadata.Xmp) };

    private static byte[]? InExif(byte[]? block)
    {
        if (ExifBlock.Parse(block) is not { } exif)
        {
            return block;
        }

        exif.Main.Remove(TiffField.WhitePoint, TiffField.PrimaryChromaticities, TiffField.TransferFunction);
        if (exif.Details is { } details)
        {
            details.Remove(TiffField.Gamma);
            details[TiffField.ColourSpace] = Tag.OfShorts(1);
            if (details.Below(TiffField.InteropDirectory) is { } interop && interop[InteropIndex]?.Text == "R03")
            {
                interop[InteropIndex] = Tag.OfBytes(TagType.Ascii, "R98\0"u8.ToArray());
            }
        }

        return exif.ToBytes();
    }

    private static byte[]? InXmp(byte[]? packet)
    {
        if (XmpDocument.Parse(packet) is not { } xmp)
        {
            return packet;
        }

        xmp.Remove(XmpDefinitions.Contains);
        xmp.Update(XmpDocument.Exif + "ColorSpace", space => space.Set(1));
        xmp.Update(Photoshop + "ICCProfile", name => name.Text = "sRGB IEC61966-2.1");
        xmp.Update(ExifEx + "InteroperabilityIndex", index => index.Text = index.Text.Replace("R03", "R98", StringComparison.Ordinal));
        return xmp.ToBytes();
    }
}
