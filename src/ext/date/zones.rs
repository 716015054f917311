//! The offsets that zones stand for, by name or in digits.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::cursor::Cursor;
use crate::runtime::prelude::*;

/// The minutes ahead of UTC, and the names that Ruby gives that offset.
const ZONES: &[(i64, &str)] = &[
    (-720, "y,aoe,idlw,dateline"),
    (-660, "x,nt,nut,sst,samoa"),
    (-600, "w,ckt,hst,ahst,hast,taht,hawaiian"),
    (-540, "v,hdt,yst,akst,gamt,hadt,alaskan"),
    (-510, "mart"),
    (-480, "u,pst,ydt,akdt,pacific"),
    (-420, "t,mst,pdt,mountain,us mountain"),
    (-360, "s,cst,mdt,east,galt,canada central,central america,central,mexico"),
    (-300, "r,act,cdt,cot,ect,est,pet,cist,easst,eastern,sa pacific,us eastern"),
    (-240, "q,ast,bot,clt,edt,fkt,gyt,vet,cidst,atlantic,pacific sa,sa western"),
    (-210, "newfoundland"),
    (-180, "p,adt,art,brt,gft,srt,uyt,clst,fkst,pmst,pyst,rott,warst,e. south america,greenland,sa eastern"),
    (-150, "nst"),
    (-120, "o,at,fnt,wgt,brst,pmdt,uyst"),
    (-90, "ndt"),
    (-60, "n,cvt,egt,azot,wgst,azores,cape verde"),
    (0, "z,ut,wt,gmt,utc,wet,egst,azost,greenwich"),
    (60, "a,bst,cet,fwt,met,mez,swt,wat,mewt,west,central europe,central european,romance,w. central africa"),
    (60, "w. europe"),
    (120, "b,cat,eet,fle,fst,gtb,cest,mest,mesz,sast,wast,egypt,e. europe,jerusalem,south africa"),
    (180, "c,bt,eat,fet,idt,msk,trt,arab,eest,syot,arabic,e. africa,russian"),
    (210, "iran,irst"),
    (240, "d,azt,get,msd,mut,ret,sct,kuyt,samt,arabian,caucasus"),
    (270, "aft,irdt,afghanistan"),
    (300, "e,mvt,pkt,tft,tjt,tmt,uzt,aqtt,azst,mawt,orat,yekt,ekaterinburg,west asia"),
    (330, "ist,india"),
    (345, "npt,nepal"),
    (360, "f,btt,iot,kgt,almt,omst,qyzt,vost,yekst,central asia,n. central asia,sri lanka"),
    (390, "cct,mmt,myanmar"),
    (420, "g,cxt,ict,wib,davt,hovt,krat,novt,novst,omsst,north asia,se asia"),
    (480, "h,bnt,hkt,myt,pht,sgt,awst,cast,chot,irkt,ulat,wadt,wita,hovst,krast,china,north asia east"),
    (480, "malay peninsula,taipei,w. australia"),
    (525, "acwst"),
    (540, "i,jst,kst,pwt,tlt,wit,awdt,yakt,chost,irkst,ulast,korea,tokyo,yakutsk"),
    (570, "acst,aus central,cen. australia"),
    (600, "k,gst,pgt,aest,chst,chut,ddut,vlat,yapt,yakst,aus eastern,e. australia,tasmania,vladivostok,west pacific"),
    (630, "acdt,lhst"),
    (660, "l,nct,nft,sbt,vut,aedt,eadt,kost,lhdt,magt,pont,sakt,sret,vlast,central pacific"),
    (720, "m,fjt,mht,nrt,nzt,tvt,wft,anat,fiji,gilt,idle,nfdt,nzst,pett,wakt,anast,magst,petst,new zealand"),
    (765, "chast"),
    (780, "tkt,tot,fjst,nzdt,phot,tonga"),
    (825, "chadt"),
    (840, "lint,tost"),
];

static BY_NAME: LazyLock<HashMap<&[u8], i64>> = LazyLock::new(|| {
    ZONES.iter().flat_map(|&(minutes, names)| names.split(',').map(move |name| (name.as_bytes(), minutes))).collect()
});

/// The seconds that a zone such as "EST" or "+05:30" is ahead of UTC, or nil. A fraction of an hour can give a Rational.
pub fn offset_of(zone: &[u8]) -> Result {
    let lowercase = zone.to_ascii_lowercase();
    let words: Vec<&[u8]> = lowercase.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
    let (name, minutes_later) = match &words[..] {
        [name @ .., b"standard", b"time"] => (name, 0),
        [name @ .., b"daylight", b"time"] | [name @ .., b"dst"] => (name, 60),
        name => (name, 0),
    };
    let name = name.join(&b' ');
    let is_word = name.first().is_some_and(u8::is_ascii_alphabetic);
    match is_word.then(|| BY_NAME.get(&name[..])).flatten() {
        Some(minutes) => Ok(((minutes + minutes_later) * 60).into()),
        None => in_digits(&name).map_or(Ok(NIL), |(numerator, denominator)| seconds(numerator, denominator)),
    }
}

fn seconds(numerator: i64, denominator: i64) -> Result {
    if numerator % denominator == 0 {
        return Ok((numerator / denominator).into());
    }
    super::ratio(&numerator.into(), denominator)
}

/// The seconds as a numerator and a denominator.
fn in_digits(zone: &[u8]) -> Option<(i64, i64)> {
    const FRACTION_DIGITS: usize = 7;
    let mut cursor = Cursor::new(zone);
    let _ = cursor.skip_word("gmt") || cursor.skip_word("utc");
    let sign = if cursor.skip_any(b"+-")? == b'-' { -1 } else { 1 };
    let start = cursor;
    let length = cursor.digits(usize::MAX).len();
    cursor = start;
    let is_divided = matches!(cursor.rest().get(length), Some(b':' | b'.' | b','));
    let hours = cursor.number(if is_divided { length } else { 2 - length % 2 })?;
    if !is_divided {
        let minutes = cursor.number(2).unwrap_or(0);
        return Some((sign * (hours * 3600 + minutes * 60 + cursor.number(2).unwrap_or(0)), 1));
    } else if hours > 23 {
        return None;
    } else if cursor.skip(b':') {
        let minutes = cursor.number(usize::MAX).unwrap_or(0);
        let seconds = if cursor.skip(b':') { cursor.number(usize::MAX).unwrap_or(0) } else { 0 };
        return (minutes < 60 && seconds < 60).then(|| (sign * (hours * 3600 + minutes * 60 + seconds), 1));
    }
    cursor.skip_any(b".,");
    let before = cursor.position;
    let fraction = cursor.number(FRACTION_DIGITS).unwrap_or(0);
    let scale = 10_i64.pow((cursor.position - before) as u32);
    let rounds_up =
        cursor.peek().is_some_and(|next| next.is_ascii_digit() && next >= b'5' + u8::from(fraction % 2 == 0));
    Some((sign * (hours * scale + fraction + i64::from(rounds_up)) * 3600, scale))
}

/// Takes a zone's text from the cursor: an offset, a long name such as "Pacific Standard Time", or one word.
pub fn take<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let forms: [fn(&mut Cursor) -> bool; 3] = [skip_offset, skip_long_name, skip_word];
    forms.iter().find_map(|skip| {
        let mut after = *cursor;
        skip(&mut after).then(|| cursor.take(after.position - cursor.position))
    })
}

fn skip_offset(cursor: &mut Cursor) -> bool {
    let _ = cursor.skip_word("gmt") || cursor.skip_word("utc") || cursor.skip_word("ut");
    if cursor.skip_any(b"+-").is_none() || cursor.digits(usize::MAX).is_empty() {
        return false;
    }
    for separators in [&b",.:"[..], b":"] {
        match cursor.rest() {
            [separator, b'0'..=b'9', ..] if separators.contains(separator) => cursor.take(1),
            _ => break,
        };
        cursor.digits(usize::MAX);
    }
    true
}

fn skip_long_name(cursor: &mut Cursor) -> bool {
    let is_name = |byte: &&u8| byte.is_ascii_alphabetic() || byte.is_ascii_whitespace() || **byte == b'.';
    let length = cursor.rest().iter().take_while(is_name).count();
    let found = (1..length.saturating_sub("standard time".len() - 1)).rev().find_map(|start| {
        let mut after = *cursor;
        after.take(start);
        let is_season = after.skip_word("standard") || after.skip_word("daylight");
        (is_season && after.skip_spaces() && after.skip_word("time") && after.is_at_boundary()).then_some(after)
    });
    found.map(|after| *cursor = after).is_some()
}

fn skip_word(cursor: &mut Cursor) -> bool {
    if cursor.letters().is_empty() {
        return false;
    }
    let mut after = *cursor;
    if after.skip_spaces() && after.skip_word("dst") && after.is_at_boundary() {
        *cursor = after;
    }
    cursor.is_at_boundary()
}
