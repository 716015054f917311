mod symbol; mod syntax;
fn main(){ let mut bad=0; for f in std::env::args().skip(1){ let s=std::fs::read(&f).unwrap(); if let Err(e)=syntax::parse(&s,vec![]){ bad+=1;
 let st=e.span.start as usize; let line=s[..st].iter().filter(|&&b|b==b'\n').count(); println!("{f}:{}: {} :: {}",line+1,e.message,String::from_utf8_lossy(s.split(|&b|b==b'\n').nth(line).unwrap_or(b"")).trim().chars().take(120).collect::<String>());}} println!("bad {bad}");}
