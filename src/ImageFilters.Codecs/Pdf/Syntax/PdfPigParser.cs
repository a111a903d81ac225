using System.Reflection;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>
/// PdfPig's parser of objects, without its document. <c>PdfDocument.Open</c> walks the page tree by a recursion that a deep tree turns
/// into a stack overflow, which ends the process, and searches the whole file when a reference leads nowhere. The layer beneath does
/// neither, but is internal. This is the only place that names its members, and every test that reads a PDF fails if they change.
/// </summary>
internal sealed record PdfPigParser(
    IPdfTokenScanner Scanner, DictionaryToken? Trailer, IReadOnlyDictionary<IndirectReference, XrefLocation> Places)
{
    private const int MostNesting = 200;

    private const BindingFlags Members =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions;

    /// <summary>Splits bytes into tokens, as a page's content needs.</summary>
    public static CoreTokenScanner Tokenize(IInputBytes bytes) =>
        new(bytes, usePdfDocEncoding: true, new StackDepthGuard(MostNesting), useLenientParsing: true);

    /// <param name="bytes">The file.</param>
    /// <param name="headerAt">How many stray bytes come before its header.</param>
    /// <param name="filters">Decompresses its tables and its streams of objects.</param>
    public static PdfPigParser Open(PdfBytes bytes, int headerAt, StructureFilters filters)
    {
        CoreTokenScanner tokens = Tokenize(bytes);
        object offset = Create("Parser.FileStructure.FileHeaderOffset", (long)headerAt);
        object? tables = Type("Parser.FileStructure.FirstPassParser")
            .InvokeMember("Parse", Members | BindingFlags.InvokeMethod, null, null, [offset, bytes, tokens, filters, null], null);

        // Some writers list a deleted object as being at the start of the file.
        var places = Places("XrefOffsets").Where(place => place.Value.Value1 > 0).ToDictionary();
        foreach ((IndirectReference reference, XrefLocation found) in Places("BruteForceOffsets"))
        {
            places[reference] = found;
        }

        object locations = Create("Tokenization.Scanner.ObjectLocationProvider", places, new Dictionary<IndirectReference, XrefLocation>(), bytes);
        object plain = Create("Encryption.NoOpEncryptionHandler");
        object scanner = Create(
            "Tokenization.Scanner.PdfTokenScanner", bytes, locations, filters, plain, offset, new ParsingOptions(), tokens.StackDepthGuard);
        return new PdfPigParser((IPdfTokenScanner)scanner, (DictionaryToken?)Property("Trailer"), places);

        object? Property(string name) => tables?.GetType().InvokeMember(name, Members | BindingFlags.GetProperty, null, tables, [], null);

        IEnumerable<KeyValuePair<IndirectReference, XrefLocation>> Places(string name) =>
            (IEnumerable<KeyValuePair<IndirectReference, XrefLocation>>?)Property(name) ?? [];
    }

    private static Type Type(string name) =>
        typeof(ParsingOptions).Assembly.GetType($"UglyToad.PdfPig.{name}") ?? throw new TypeLoadException($"PdfPig has no {name}.");

    private static object Create(string name, params object[] arguments) =>
        Activator.CreateInstance(Type(name), Members & ~BindingFlags.Static, null, arguments, null) ?? throw new TypeLoadException(name);
}
