namespace ImageFilters.Codecs;

/// <summary>The two facts that are read from maker notes: older Nikons and Canons give the ISO speed and the lens nowhere else.</summary>
internal static class MakerNotes
{
    private const TiffField NikonIso = (TiffField)2, NikonLens = (TiffField)0x84, CanonShotInfo = (TiffField)4, CanonLens = (TiffField)0x95;

    public static double? Iso(ExifBlock? exif)
    {
        // Canon gives a factor for automatic ISO and a base speed, both in 32nds of a stop.
        Tag? shot = Canon(exif)?[CanonShotInfo];
        return (shot?.Number(1), shot?.Number(2)) is ({ } factor, > 0 and var speed)
            ? Math.Pow(2, ((short)factor + (short)speed) / 32.0) * 100 / 32
            : Nikon(exif)?[NikonIso]?.Real(1);
    }

    public static string? LensName(ExifBlock? exif) => Canon(exif)?[CanonLens]?.Text;

    /// <summary>As EXIF's LensSpecification has it.</summary>
    public static Tag? LensRange(ExifBlock? exif) => Nikon(exif)?[NikonLens];

    /// <summary>Nikon's note is a TIFF of its own.</summary>
    private static TiffDirectory? Nikon(ExifBlock? exif)
    {
        const int HeaderBytes = 10;
        return exif?.Details?[TiffField.MakerNote] is { Length: > HeaderBytes } note
            && note.Bytes.Span.StartsWith("Nikon\0\u0002"u8)
            && TiffStructure.Open(note.Bytes[HeaderBytes..]) is { } tiff
                ? tiff.Directory(tiff.FirstAt)
                : null;
    }

    /// <summary>Canon's note is a plain directory.</summary>
    private static TiffDirectory? Canon(ExifBlock? exif) =>
        exif?.Main[TiffField.Make]?.Text == "Canon" && exif.Details?[TiffField.MakerNote] is { } note
            ? new TiffStructure(note.File).Directory(note.At)
            : null;
}
