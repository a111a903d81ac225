namespace ImageFilters.Codecs;

/// <summary>
/// The chunks by which a PNG defines its colours. cICP overrides a profile, a profile sRGB, and sRGB the gamma and the primaries.
/// </summary>
internal static class PngColours
{
    private const double Unit = 100_000;

    private static readonly Dictionary<string, int> Lengths = new()
    {
        ["cICP"] = 4,
        ["sRGB"] = 1,
        ["gAMA"] = 4,
        ["cHRM"] = 32,
        ["mDCV"] = 24,
        ["cLLI"] = 8,
    };

    public static bool Defines(PngChunk chunk) => Lengths.ContainsKey(chunk.Type);

    public static PngChunk Checked(PngChunk chunk) => chunk.Data.Length == Lengths[chunk.Type] ? chunk : throw new InvalidDataException();

    /// <summary>
    /// A format without these chunks is shown as sRGB, so only other colours are a loss, and only if no profile can stand for them.
    /// </summary>
    public static ImageMetadata AddTo(ImageMetadata metadata, Dictionary<string, PngChunk> chunks, bool isGrey)
    {
        PngChunk? codes = chunks.GetValueOrDefault("cICP");
        PngChunk? gamma = chunks.GetValueOrDefault("gAMA"), primaries = chunks.GetValueOrDefault("cHRM");
        NamedColours? colours = null;
        string? name = null;
        if (codes is not null)
        {
            colours = codes.Data[3] == 1 ? NamedColours.FromCodes(codes.Data[0], codes.Data[1]) : null;
            name = NamedColours.IsHdr(codes.Data[1]) ? "the HDR signal of its cICP chunk" : "the PNG cICP colour setting";
        }
        else if (metadata.IccProfile is null && !chunks.ContainsKey("sRGB") && (gamma ?? primaries) is not null)
        {
            double[] chromaticities = primaries is null || isGrey ? NamedColours.SrgbPrimaries : Numbers(primaries);
            colours = new NamedColours(chromaticities, gamma is null ? NamedColours.SrgbCurve : [1 / Numbers(gamma)[0]]);
            name = "the PNG's gamma and primaries";
        }

        // Other formats lack cICP, so there a profile made from its codes takes the place of one that it overrides.
        bool overridesProfile = colours is not null && metadata.IccProfile is not null;
        byte[]? implied = colours is not null && overridesProfile ? ProfileBuilder.Build(colours, isGrey) : colours?.ToProfile(isGrey);
        string? description = overridesProfile || colours?.IsSrgb == true ? null : name;
        IEnumerable<NativeBlock> blocks = chunks.Values.Where(Defines)
            .Select(chunk => new NativeBlock(description, chunk.Bytes.ToArray(), DefinesColour: true));
        return metadata with { NativeBlocks = [.. blocks, .. metadata.NativeBlocks], ImpliedProfile = implied };
    }

    /// <summary>The codes of ITU-T H.273 in a picture's cICP chunk; null if it has none.</summary>
    public static (int Primaries, int Transfer, bool IsFullRange)? CodesOf(ImageMetadata metadata) =>
        metadata.NativeBlocks.FirstOrDefault(block => block.DefinesColour && block.Bytes.AsSpan(4).StartsWith("cICP"u8)) is { } found
        && new PngChunk("cICP", found.Bytes).Data is [var primaries, var transfer, _, var range]
            ? (primaries, transfer, range != 0)
            : null;

    private static double[] Numbers(PngChunk chunk) =>
        [.. chunk.Data.ToArray().Chunk(4).Select(number => ReadUInt32BigEndian(number) / Unit)];
}
