namespace ImageFilters.Codecs;

/// <summary>An object of a PDF. Names and strings keep their bytes, and numbers their digits.</summary>
internal interface IToken;

internal sealed record NullToken : IToken
{
    public static NullToken Instance { get; } = new();
}

internal sealed record BooleanToken(bool Value) : IToken;

internal sealed record NumberToken(double Value, string Digits) : IToken;

/// <param name="Value">A character for each byte, as in Latin-1. A name has no stated encoding.</param>
internal sealed record NameToken(string Value) : IToken;

/// <param name="Value">A character for each byte, as in Latin-1.</param>
internal sealed record StringToken(string Value) : IToken;

/// <summary>A word such as "obj", a bracket that closes, or an operator of a page's content.</summary>
internal sealed record KeywordToken(string Value) : IToken;

internal sealed record ArrayToken(IReadOnlyList<IToken> Items) : IToken;

internal sealed record DictionaryToken(IReadOnlyDictionary<string, IToken> Entries) : IToken;

/// <param name="Dictionary">What describes it.</param>
/// <param name="Measure">Gives the length of its data without reading that.</param>
/// <param name="Read">Gives a copy of its data, still compressed.</param>
internal sealed record StreamToken(DictionaryToken Dictionary, Func<int> Measure, Func<byte[]> Read) : IToken;

/// <summary>Refers to an object of a source.</summary>
internal sealed record PdfReference(int Number, int Generation) : IToken;

/// <summary>Makes the objects of a PDF.</summary>
internal static class Tokens
{
    public static NameToken Name(string name) => new(name);

    public static NumberToken Number(double number) => new(number, PdfText.Of(number));

    public static ArrayToken Array(params IEnumerable<IToken> items) => new([.. items]);

    public static ArrayToken Numbers(params IEnumerable<double> numbers) => Array(numbers.Select(Number));

    public static DictionaryToken Dictionary(params IEnumerable<(string Key, IToken? Value)> entries) => Changed(null, entries);

    public static StreamToken Stream(DictionaryToken entries, ReadOnlyMemory<byte> data) => new(entries, () => data.Length, data.ToArray);

    /// <summary>A stream with other data, deflated.</summary>
    public static StreamToken Deflated(DictionaryToken? entries, ReadOnlySpan<byte> plain) =>
        Stream(entries.Changed(("Filter", Name(PdfFilter.Flate)), ("DecodeParms", null), ("DL", null)), Zlib.Compress(plain));

    /// <summary>A copy with some entries set, and without those whose value is null.</summary>
    public static DictionaryToken Changed(this DictionaryToken? dictionary, params IEnumerable<(string Key, IToken? Value)> entries)
    {
        Dictionary<string, IToken> copy = dictionary?.Entries.ToDictionary() ?? [];
        foreach ((string key, IToken? value) in entries)
        {
            if (value is null or NullToken)
            {
                copy.Remove(key);
            }
            else
            {
                copy[key] = value;
            }
        }

        return new DictionaryToken(copy);
    }

    public static DictionaryToken With(this DictionaryToken? dictionary, string key, IToken value) => dictionary.Changed((key, value));

    public static DictionaryToken Without(this DictionaryToken? dictionary, params IEnumerable<string> keys) =>
        dictionary.Changed(keys.Select(key => (key, (IToken?)null)));

    /// <summary>A copy with each value converted.</summary>
    public static DictionaryToken Select(this DictionaryToken dictionary, Func<IToken, IToken> convert) =>
        Dictionary(dictionary.Entries.Select(entry => (entry.Key, (IToken?)convert(entry.Value))));
}
