namespace ImageFilters.Ocr;

/// <summary>The network that finds lines, the one that reads them, and the characters that the latter's outputs stand for.</summary>
/// <remarks>Written tells when a file has been replaced under its name.</remarks>
internal sealed record ModelFiles(string Detector, string Recogniser, string Dictionary, DateTime Written)
{
    private static readonly string BuiltIn = Path.Combine(Path.GetDirectoryName(typeof(ModelFiles).Assembly.Location)!, "models");
    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    public bool IsBuiltIn { get; init; }

    /// <summary>By PaddleOCR's own file names. The built-in detector serves every script, so a folder need not have one.</summary>
    public static ModelFiles In(string? folder)
    {
        folder ??= BuiltIn;
        string recogniser = Require(folder, "*rec*.onnx"), dictionary = Require(folder, "*.txt");
        string detector = Find(folder, "*det*.onnx") ?? Require(BuiltIn, "*det*.onnx");
        DateTime written = new[] { detector, recogniser, dictionary }.Max(File.GetLastWriteTimeUtc);
        return new(detector, recogniser, dictionary, written) { IsBuiltIn = folder == BuiltIn };
    }

    private static string Require(string folder, string pattern) =>
        Find(folder, pattern) ?? throw new InvalidDataException($"'{folder}' has no file like {pattern}");

    private static string? Find(string folder, string pattern) =>
        (Directory.Exists(folder) ? Directory.GetFiles(folder, pattern, AnyCase) : []) switch
        {
            [] => null,
            [string file] => file,
            _ => throw new InvalidDataException($"'{folder}' has several files like {pattern}, and may have only one"),
        };
}
