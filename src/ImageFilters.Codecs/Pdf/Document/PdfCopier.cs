namespace ImageFilters.Codecs;

/// <summary>
/// Copies objects from a source to the output, with all that they refer to, each once and under a new number. No stream is decompressed.
/// What nothing refers to any longer, such as an earlier revision, stays behind.
/// </summary>
/// <param name="source">Is copied from.</param>
/// <param name="output">Is copied to.</param>
/// <param name="revise">Gives what is to be copied in place of an array, a dictionary or a stream.</param>
internal sealed class PdfCopier(PdfObjects source, PdfOutput output, Func<PdfValue, IToken> revise)
{
    private readonly Dictionary<PdfReference, IToken> targets = [];
    private readonly Dictionary<PdfReference, DictionaryToken> substitutes = [];
    private readonly Queue<(IToken From, OutputReference To)> waiting = [];

    /// <summary>References to the object lead to something else, or to null, and it is not copied.</summary>
    public void Redirect(PdfReference? from, IToken to)
    {
        if (from is not null)
        {
            targets.TryAdd(from, to);
        }
    }

    /// <summary>The object gets other content, and keeps all references to it.</summary>
    public void Substitute(PdfReference reference, DictionaryToken content) => substitutes[reference] = content;

    /// <summary>Sets some entries of a dictionary, or of its substitute.</summary>
    public void Amend(PdfReference reference, params (string Key, IToken? Value)[] entries) =>
        Substitute(reference, (substitutes.GetValueOrDefault(reference) ?? source.Resolve(reference) as DictionaryToken).Changed(entries));

    /// <summary>Has an object of the source's kind written under a number of the output's.</summary>
    public OutputReference Put(OutputReference target, IToken content)
    {
        waiting.Enqueue((content, target));
        return target;
    }

    /// <summary>The object as the output must have it. A stream within it becomes an object of its own.</summary>
    public IToken Translate(IToken token) => token switch
    {
        PdfReference reference => targets.GetValueOrDefault(reference) ?? (targets[reference] = Put(output.Reserve(), reference)),
        StreamToken => Put(output.Reserve(), token),
        ArrayToken or DictionaryToken => TranslateParts(token),
        _ => token,
    };

    /// <summary>Writes every object that has been referred to.</summary>
    public void Finish(CancellationToken cancellation)
    {
        while (waiting.TryDequeue(out (IToken From, OutputReference To) next))
        {
            cancellation.ThrowIfCancellationRequested();
            IToken content = next.From is PdfReference reference
                ? substitutes.GetValueOrDefault(reference) ?? source.Resolve(reference)
                : next.From;
            output.Put(next.To, TranslateParts(content));
        }
    }

    private IToken TranslateParts(IToken token) => revise(new PdfValue(token, source)) switch
    {
        ArrayToken array => Tokens.Array(array.Items.Select(Translate)),
        DictionaryToken dictionary => dictionary.Select(Translate),
        StreamToken stream => stream with { Dictionary = stream.Dictionary.Without("Length").Select(Translate) },
        var plain => plain,
    };
}
