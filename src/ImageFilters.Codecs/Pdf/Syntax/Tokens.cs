using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>Makes the objects of a PDF.</summary>
internal static class Tokens
{
    public static NameToken Name(string name) => NameToken.Create(name);

    public static NumericToken Number(double number) => new(number);

    public static ArrayToken Array(params IEnumerable<IToken> items) => new([.. items]);

    public static ArrayToken Numbers(params IEnumerable<double> numbers) => Array(numbers.Select(Number));

    public static DictionaryToken Dictionary(params (string Key, IToken? Value)[] entries) => Changed(null, entries);

    /// <summary>A copy with some entries set, and without those whose value is null.</summary>
    public static DictionaryToken Changed(this DictionaryToken? dictionary, params IEnumerable<(string Key, IToken? Value)> entries)
    {
        Dictionary<string, IToken> copy = dictionary?.Data.ToDictionary() ?? [];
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

        return DictionaryToken.With(copy);
    }
}
