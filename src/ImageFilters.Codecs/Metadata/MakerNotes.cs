namespace ImageFilters.Codecs;

/// <summary>The one fact that is read from maker notes: older Nikons and Canons give the ISO speed nowhere else.</summary>
internal static class MakerNotes
{
    public static double? Iso(ExifBlock? exif)
    {
        if (exif?.Details?[TiffField.MakerNote] is not { } note)
        {
            return null;
        }

        const int NikonHeaderBytes = 10;
        const TiffField NikonIso = (TiffField)2, CanonShotInfo = (TiffField)4;
        if (note.Length > NikonHeaderBytes && note.Bytes.Span.StartsWith("Nikon\0\u0002"u8))
        {
            return TiffStructure.Open(note.Bytes[NikonHeaderBytes..]) is { } nikon ? nikon.Directory(nikon.FirstAt)?[NikonIso]?.Real(1) : null;
        }

        // Canon's note is a plain directory. It gives a factor for automatic ISO and a base speed, both in 32nds of a stop.
        Tag? shot = exif.Main[TiffField.Make]?.Text == "Canon" ? new TiffStructure(note.File).Directory(note.At)?[CanonShotInfo] : null;
        return (shot?.Number(1), shot?.Number(2)) is ({ } factor, > 0 and var speed) ? Math.Pow(2, ((short)factor + (short)speed) / 32.0) * 100 / 32 : null;
    }
}
