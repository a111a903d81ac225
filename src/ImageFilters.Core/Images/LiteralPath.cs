using System.Buffers;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Dynamic;
using System.Linq.Expressions;

namespace ImageFilters;

/// <summary>
/// A path that PowerShell would take for a wildcard, such as IMG[1].png. Remove-Item and its like bind a piped object's Path if that is
/// a string, and would then find IMG1.png. Given this instead, they bind the object's PSPath, which they take literally.
/// </summary>
/// <remarks>
/// In all else it acts as its text. It derives from Uri since that is the only class, other than
/// string, that ConvertTo-Json writes as text.
/// </remarks>
[TypeConverter(typeof(TextConverter))]
[SuppressMessage("Design", "CA1036", Justification = "PowerShell compares by Equals and CompareTo, and never by operators.")]
public sealed class LiteralPath(string path) : Uri("", UriKind.Relative), IComparable, ISpanFormattable, IDynamicMetaObjectProvider
{
    private static readonly SearchValues<char> Wildcards = SearchValues.Create("[]*?`");

    public string PSPath { get; } = path;

    public static string operator +(LiteralPath path, object? more) => path.PSPath + more;

    public override string ToString() => PSPath;

    /// <summary>As PowerShell compares strings: without regard to case.</summary>
    public override bool Equals(object? comparand) => StringComparer.OrdinalIgnoreCase.Equals(PSPath, comparand?.ToString());

    public override int GetHashCode() => StringComparer.OrdinalIgnoreCase.GetHashCode(PSPath);

    int IComparable.CompareTo(object? obj) => StringComparer.InvariantCultureIgnoreCase.Compare(PSPath, obj?.ToString());

    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => PSPath;

    bool ISpanFormattable.TryFormat(Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        destination.TryWrite($"{PSPath}", out charsWritten);

    DynamicMetaObject IDynamicMetaObjectProvider.GetMetaObject(Expression parameter) => new AsText(parameter, this);

    /// <summary>The value for an emitted object's Path: the string itself, unless that would be taken for a wildcard.</summary>
    internal static object? Protect(string? path) => path.AsSpan().ContainsAny(Wildcards) ? new LiteralPath(path!) : path;

    /// <summary>JSON asks for the text through this. Uri's own converter would give the empty base.</summary>
    private sealed class TextConverter : TypeConverter;

    /// <summary>Hands a script's calls, such as $_.Path.EndsWith('.png'), to the string.</summary>
    private sealed class AsText(Expression parameter, LiteralPath path) : DynamicMetaObject(parameter, BindingRestrictions.Empty, path)
    {
        private DynamicMetaObject Text => new(
            Expression.Property(Expression.Convert(Expression, typeof(LiteralPath)), nameof(PSPath)),
            BindingRestrictions.GetTypeRestriction(Expression, typeof(LiteralPath)),
            path.PSPath);

        public override DynamicMetaObject BindInvokeMember(InvokeMemberBinder binder, DynamicMetaObject[] args) =>
            Restricted(binder.FallbackInvokeMember(Text, args));

        public override DynamicMetaObject BindGetMember(GetMemberBinder binder) => Restricted(binder.FallbackGetMember(Text));

        /// <summary>The test of the type must come first, or the next object at that call would be cast to it.</summary>
        private DynamicMetaObject Restricted(DynamicMetaObject bound) => new(bound.Expression, Text.Restrictions.Merge(bound.Restrictions));
    }
}
